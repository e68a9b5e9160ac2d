#include "cases/t6963c/steps.h"

int t6963c_area(void)
{
    return case_setting("strapped_columns");
}

int t6963c_text_home(void)
{
    return t6963c_area() * rig_module()->height;
}

int t6963c_glyph_page(void)
{
    return (t6963c_text_home() + t6963c_text_home() / CELL_HEIGHT) / GLYPH_PAGE_SIZE + 1;
}

uint8_t t6963c_shown_bits(void)
{
    return (uint8_t)((1 << case_setting("font_width")) - 1);
}

void t6963c_send(uint8_t when_ready, bool is_command, uint8_t byte)
{
    rig_poll(true, when_ready, POLL_TIMEOUT_US);
    rig_write(is_command, &byte, 1);
}

void t6963c_command(uint8_t opcode)
{
    t6963c_send(READY, true, opcode);
}

void t6963c_command_with_byte(uint8_t opcode, uint8_t operand)
{
    t6963c_send(READY, false, operand);
    t6963c_command(opcode);
}

void t6963c_set_register(uint8_t opcode, int word)
{
    t6963c_send(READY, false, (uint8_t)word);
    t6963c_command_with_byte(opcode, (uint8_t)(word >> 8));
}

void t6963c_write_ram(int address, const uint8_t *bytes, size_t count)
{
    t6963c_set_register(0x24, address);
    t6963c_command(0xB0);
    for (size_t i = 0; i < count; i++) {
        t6963c_send(AUTO_WRITE_READY, false, bytes[i]);
    }
    t6963c_send(AUTO_WRITE_READY, true, 0xB2);
}

size_t t6963c_read_after(uint8_t opcode)
{
    t6963c_command(opcode);
    rig_poll(true, READY, POLL_TIMEOUT_US);
    return rig_read(false, 1);
}

size_t t6963c_peek(int column, int row)
{
    t6963c_set_register(0x24, row * t6963c_area() + column);
    return t6963c_read_after(0xE0);
}

void t6963c_start(uint8_t mode, uint8_t display)
{
    rig_power_on();
    rig_delay_us((uint32_t)case_setting("power_up_reset_us"));
    rig_set_reset(true);
    rig_delay_us(100);
    t6963c_command(mode);
    t6963c_set_register(0x42, 0);
    t6963c_set_register(0x43, t6963c_area());
    t6963c_set_register(0x40, t6963c_text_home());
    t6963c_set_register(0x41, t6963c_area());
    t6963c_set_register(0x22, t6963c_glyph_page());
    t6963c_command(display);
}
