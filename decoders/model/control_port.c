#include "decoders/model/control_port.h"

#define ADDRESS_BASE 0x78 /* on the wire, before SA0 and R/W */
#define CONTROL_CO 0x80
#define CONTROL_DC 0x40

static const struct rule rule_no_acknowledge = {
    "no-acknowledge", SEVERITY_ERROR,
    "the chip acknowledges every byte; if its SDA output is not wired, set acknowledges=false",
    NULL};
static const struct rule rule_not_addressed = {
    "not-addressed", SEVERITY_ERROR, "the module must answer at 3Ch or 3Dh, as SA0 selects", NULL};
static const struct rule rule_control_byte = {
    "control-byte", SEVERITY_ERROR,
    "after the address comes a control byte, whose low six bits are 0", NULL};

void control_port_start(struct control_port *port, const struct module_spec *module)
{
    port->sa0 = (int)module_setting(module, "sa0");
    port->expects_acknowledge = module_setting(module, "acknowledges") != 0;
}

void control_port_reset(struct control_port *port)
{
    port->has_answered = false;
}

static int sa0_of(uint8_t address)
{
    return address >> 1 & 1;
}

bool control_port_has_address(const struct control_port *port, uint8_t address)
{
    return (address & 0xFC) == ADDRESS_BASE &&
           known_or(port->sa0, sa0_of(address)) == sa0_of(address);
}

bool control_port_acknowledges(const struct control_port *port, uint8_t address)
{
    return port->expects_acknowledge && control_port_has_address(port, address);
}

static void check_acknowledge(const struct control_port *port, struct model *model,
                              const struct transfer *transfer)
{
    if (!transfer->ack && port->expects_acknowledge) {
        findings_add(model->findings, &rule_no_acknowledge, transfer->at_ps,
                     "the %s %02Xh was not acknowledged",
                     transfer->op == TRANSFER_ADDRESS ? "address byte" : "byte", transfer->byte);
    }
}

/* Until the chip has answered, a bare address is a driver that looks for it, or waits for it. */
static void take_address(struct control_port *port, struct model *model,
                         const struct transfer *transfer)
{
    port->address = transfer->byte;
    port->awaits_control = true;
    model->bystander = !control_port_has_address(port, transfer->byte);
    if (!transfer->ack && !port->saw_refusal) {
        port->saw_refusal = true;
        port->refused_address = *transfer;
    }
    if (!model->bystander && port->has_answered) {
        check_acknowledge(port, model, transfer);
    }
    if (!model->bystander && transfer->ack) {
        port->has_answered = true;
        port->sa0 = sa0_of(transfer->byte);
    }
}

static void take_control(struct control_port *port, struct model *model,
                         const struct transfer *transfer)
{
    port->control = transfer->byte;
    port->awaits_control = false;
    if (transfer->byte & ~(CONTROL_CO | CONTROL_DC)) {
        findings_add(model->findings, &rule_control_byte, transfer->at_ps,
                     "%02Xh stood where a control byte was due", transfer->byte);
    }
}

bool control_port_take(struct control_port *port, struct model *model, struct transfer *transfer)
{
    if (transfer->op == TRANSFER_ADDRESS) {
        take_address(port, model, transfer);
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
    check_acknowledge(port, model, transfer);
    if (port->awaits_control) {
        take_control(port, model, transfer);
        return false;
    }
    port->awaits_control = port->control & CONTROL_CO;
    return true;
}

void control_port_finish(const struct control_port *port, struct model *model)
{
    if (port->saw_refusal && !port->has_taken && !port->has_answered) {
        findings_add(model->findings, &rule_not_addressed, port->refused_address.at_ps,
                     "nobody acknowledged address %02Xh, and no byte reached the module",
                     port->refused_address.byte >> 1);
    }
}
