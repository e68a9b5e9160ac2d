#include "cases/harness/rig.h"

Test(read, status,
     RIG_CASE("The driver reads the status that the bus shows and the commands imply",
              .operations = CAN_READ_STATUS, .applies = bus_can_read))
{
    rig_start();
    size_t status = rig_read_status();

    const struct rig_capture *capture = rig_capture();

    const GByteArray *reads = capture->transcript->reads;
    cr_assert(reads->len > 0, "nothing was read on the bus");
    cr_assert_eq(capture->output[status], reads->data[reads->len - 1],
                 "the driver got another byte than the analyzer");
    cr_assert(!findings_find(&capture->result->findings, rule_read_mismatch.id),
              "the status does not fit the commands that were sent");
}

Test(read, ram,
     RIG_CASE("An area reads back as it was written", .operations = CAN_READ_AREA,
              .applies = bus_can_read))
{
    const struct picture *noise = pattern_noise(12);
    struct area area = pattern_inner_area();
    rig_start();
    noise = rig_draw_sample(noise);
    size_t pixels = rig_read_area(area);
    rig_expect_picture(noise);

    const struct rig_capture *capture = rig_capture();

    struct picture_difference difference = picture_compare(
        rig_area_read(capture, pixels, area), noise, rig_module()->controller->colour_bits);
    cr_assert(difference.wrong == 0, "%zu dots read back wrong, the first at x=%d, y=%d",
              difference.wrong, difference.first_x, difference.first_y);
    assert_picture_matches(capture);
}
