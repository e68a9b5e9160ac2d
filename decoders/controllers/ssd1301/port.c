/* Addresses, acknowledges and control bytes. */
#include "decoders/controllers/ssd1301/ssd1301.h"

#define ADDRESS_BASE 0x78 /* on the wire, before SA0 and R/W */
#define CONTROL_CO 0x80
#define CONTROL_DC 0x40

static const struct rule rule_no_acknowledge = {
    "no-acknowledge", SEVERITY_ERROR,
    "the chip acknowledges every byte; if its SDA output is not wired, set acknowledges=false",
    "TM128160GKFWG 5.3, write mode"};
static const struct rule rule_not_addressed = {
    "not-addressed", SEVERITY_ERROR, "the module must answer at 3Ch or 3Dh, as SA0 selects",
    "TM128160GKFWG 5.3, slave address"};
static const struct rule rule_control_byte = {
    "control-byte", SEVERITY_ERROR,
    "after the address comes a control byte, whose low six bits are 0",
    "TM128160GKFWG 5.3, write mode"};

static struct ssd1301_port *port_of(const struct model *model)
{
    return &((struct ssd1301 *)model->state)->port;
}

static bool expects_acknowledge(const struct model *model)
{
    return module_setting(model->module, "acknowledges") != 0;
}

static int sa0_of(uint8_t address)
{
    return address >> 1 & 1;
}

bool ssd1301_has_address(const struct model *model, uint8_t address)
{
    return (address & 0xFC) == ADDRESS_BASE &&
           known_or(port_of(model)->sa0, sa0_of(address)) == sa0_of(address);
}

bool ssd1301_acknowledges(const struct model *model, uint8_t address)
{
    return expects_acknowledge(model) && ssd1301_has_address(model, address);
}

static void check_acknowledge(struct model *model, const struct transfer *transfer)
{
    if (!transfer->ack && expects_acknowledge(model)) {
        findings_add(model->findings, &rule_no_acknowledge, transfer->at_ps,
                     "the %s %02Xh was not acknowledged",
                     transfer->op == TRANSFER_ADDRESS ? "address byte" : "byte", transfer->byte);
    }
}

/* Until the chip has answered, a bare address is a driver that looks for it, or waits for it. */
static void take_address(struct model *model, const struct transfer *transfer)
{
    struct ssd1301_port *port = port_of(model);
    port->address = transfer->byte;
    port->awaits_control = true;
    model->bystander = !ssd1301_has_address(model, transfer->byte);
    if (!transfer->ack && !port->saw_refusal) {
        port->saw_refusal = true;
        port->refused_address = *transfer;
    }
    if (!model->bystander && port->has_answered) {
        check_acknowledge(model, transfer);
    }
    if (!model->bystander && transfer->ack) {
        port->has_answered = true;
        port->sa0 = sa0_of(transfer->byte);
    }
}

static void take_control(struct model *model, const struct transfer *transfer)
{
    struct ssd1301_port *port = port_of(model);
    port->control = transfer->byte;
    port->awaits_control = false;
    if (transfer->byte & ~(CONTROL_CO | CONTROL_DC)) {
        findings_add(model->findings, &rule_control_byte, transfer->at_ps,
                     "%02Xh stood where a control byte was due", transfer->byte);
    }
}

bool ssd1301_port_take(struct model *model, struct transfer *transfer)
{
    struct ssd1301_port *port = port_of(model);
    if (transfer->op == TRANSFER_ADDRESS) {
        take_address(model, transfer);
    }
    if (model->bystander || (transfer->op != TRANSFER_WRITE && transfer->op != TRANSFER_READ)) {
        return false;
    }
    port->sa0 = sa0_of(port->address);
    port->has_taken = true;
    transfer->dc = port->control & CONTROL_DC;
    if (transfer->op == TRANSFER_READ) {
        return true;
    }
    check_acknowledge(model, transfer);
    if (port->awaits_control) {
        take_control(model, transfer);
        return false;
    }
    port->awaits_control = port->control & CONTROL_CO;
    return true;
}

void ssd1301_port_finish(struct model *model)
{
    const struct ssd1301_port *port = port_of(model);
    if (port->saw_refusal && !port->has_taken && !port->has_answered) {
        findings_add(model->findings, &rule_not_addressed, port->refused_address.at_ps,
                     "nobody acknowledged address %02Xh, and no byte reached the module",
                     port->refused_address.byte >> 1);
    }
}
