/* Which Pico `flash` touches, in made-up scenes and on the served bench. */
#include "host/bench/live/analyzer_advice.h"
#include "host/bench/live/flash_target.h"
#include "tests/support/command.h"

static const struct found_pico rig = {"/dev/ttyACM0", "E6AA", true};
static const struct found_pico second_rig = {"/dev/ttyACM1", "E6BB", true};
static const struct found_pico stranger = {"/dev/ttyACM2", "E6CC", false};
static const struct boot_drive waiting = {"/dev/sdb1", "1-2", "/media/a"};
static const struct boot_drive second_waiting = {"/dev/sdc1", "1-3", "/media/b"};
static const struct boot_drive placeless = {NULL, NULL, "/mnt/e"};

static const GArray *list_of(const void *const *items, size_t size)
{
    GArray *list = keep(g_array_new(false, false, (guint)size), (GDestroyNotify)g_array_unref);
    for (; *items; items++) {
        g_array_append_vals(list, *items, 1);
    }
    return list;
}

#define PICOS(...) list_of((const void *const[]){__VA_ARGS__, NULL}, sizeof(struct found_pico))
#define DRIVES(...) list_of((const void *const[]){__VA_ARGS__, NULL}, sizeof(struct boot_drive))

/* The port or folder, with a question mark if the user is asked; or the refusal. */
static const char *choice(struct flash_wish wish, const GArray *picos, const GArray *drives)
{
    struct flash_target target;
    g_autoptr(GError) error = NULL;
    if (!flash_target_choose(wish, picos, drives, &target, &error)) {
        return text_of("%s", error->message);
    }
    const char *folder = target.drive ? target.drive->folder : "the next drive";
    return text_of("%s%s", target.port ? target.port : folder, target.doubt ? "?" : "");
}

Test(flash, without_a_name_takes_only_what_is_plainly_meant)
{
    const struct flash_wish any = {0};
    cr_assert_str_eq(choice(any, PICOS(NULL), DRIVES(NULL)), "the next drive");
    cr_assert_str_eq(choice(any, PICOS(NULL), DRIVES(&waiting)), "/media/a");
    cr_assert_str_eq(choice(any, PICOS(&rig), DRIVES(NULL)), "/dev/ttyACM0");
    cr_assert_str_eq(choice(any, PICOS(&stranger, &rig), DRIVES(NULL)), "/dev/ttyACM0");
    cr_assert_str_eq(choice(any, PICOS(&stranger), DRIVES(NULL)), "/dev/ttyACM2?");
    cr_assert_str_eq(choice(any, PICOS(&rig), DRIVES(&waiting)), "/media/a?");
    assert_contains(choice(any, PICOS(&rig, &second_rig), DRIVES(NULL)), "E6AA E6BB");
    assert_contains(choice(any, PICOS(NULL), DRIVES(&waiting, &second_waiting)), "--drive");
    cr_assert_str_eq(choice((struct flash_wish){.drive = "/media/b"}, PICOS(&rig),
                            DRIVES(&waiting, &second_waiting)),
                     "/media/b");
}

Test(flash, takes_the_named_pico_or_asks)
{
    const struct flash_wish second = {.serial = "e6bb"};
    cr_assert_str_eq(choice(second, PICOS(&rig, &second_rig), DRIVES(&waiting)), "/dev/ttyACM1");
    cr_assert_str_eq(choice(second, PICOS(&rig), DRIVES(&waiting)), "/media/a?");
    assert_contains(choice(second, PICOS(&rig), DRIVES(NULL)), "no Pico fits");
    cr_assert_str_eq(choice((struct flash_wish){.serial = "E6CC"}, PICOS(&stranger), DRIVES(NULL)),
                     "/dev/ttyACM2?");
    cr_assert_str_eq(
        choice((struct flash_wish){"/dev/ttyACM2", true}, PICOS(&stranger), DRIVES(NULL)),
        "/dev/ttyACM2?");
    assert_contains(choice((struct flash_wish){"/dev/gone"}, PICOS(&rig), DRIVES(NULL)),
                    "no Pico is at");
}

Test(flash, writes_only_to_the_drive_in_the_picos_socket)
{
    cr_assert_null(flash_drive_at("1-3", DRIVES(&waiting), DRIVES(&waiting)));
    cr_assert_null(flash_drive_at("1-3", DRIVES(NULL), DRIVES(&waiting)));
    cr_assert_str_eq(
        flash_drive_at("1-3", DRIVES(&waiting), DRIVES(&waiting, &second_waiting))->folder,
        "/media/b");
    cr_assert_null(flash_drive_at("1-3", DRIVES(&placeless), DRIVES(&placeless)));
    cr_assert_str_eq(flash_drive_at("1-3", DRIVES(NULL), DRIVES(&placeless))->folder, "/mnt/e");
    cr_assert_null(flash_drive_at(NULL, DRIVES(&waiting), DRIVES(&waiting)));
    cr_assert_null(flash_drive_at(NULL, DRIVES(NULL), DRIVES(&waiting, &second_waiting)));
}

/* As Linux lays them out, behind a hub. */
static void make_sysfs(void)
{
    const char *script =
        "mkdir -p sys/class/block sys/bus/usb/devices 'my drive';"
        "usb() { d=devices/usb1/1-2/$1; mkdir -p sys/$d/$1:1.0; echo $2 >sys/$d/idVendor; echo $3 "
        ">sys/$d/idProduct;"
        " ln -s ../../../$d ../../../$d/$1:1.0 sys/bus/usb/devices; };"
        "disk() { b=$d/${d##*/}:1.0/host0/block/$1; mkdir -p sys/$b/${1}1; touch "
        "sys/$b/${1}1/partition;"
        " ln -s ../../$b ../../$b/${1}1 sys/class/block; };"
        "usb 1-2.1 2e8a 0003; disk sdb; usb 1-2.2 0781 5567; disk sdc;"
        "usb 1-2.3 2a0e 0034; usb 1-2.4 2a0e 0020; echo 05e3 >sys/devices/usb1/1-2/idVendor;"
        "echo 'Board-ID: RPI-RP2' >'my drive/INFO_UF2.TXT';"
        "printf '/dev/sdb1 %s/my\\\\040drive vfat rw 0 0\\n' \"$PWD\" >mounts; touch none";
    assert_status(run_program(WORDS("sh", "-ec", script)), EXIT_PASS);
}

Test(flash, finds_a_boot_drive_with_its_socket)
{
    make_sysfs();

    g_autoptr(GArray) unmounted = boot_drives_find(scratch_path("sys"), scratch_path("none"), NULL);
    g_autoptr(GArray) mounted =
        boot_drives_find(scratch_path("sys"), scratch_path("mounts"), scratch_path("my drive"));

    cr_assert(unmounted->len == 1 && mounted->len == 1);
    cr_assert_null(g_array_index(unmounted, struct boot_drive, 0).folder);
    const struct boot_drive *drive = &g_array_index(mounted, struct boot_drive, 0);
    cr_assert_str_eq(text_of("%s %s", drive->device, drive->place), "/dev/sdb1 1-2.1");
    cr_assert(g_str_has_suffix(drive->folder, "/my drive"));
}

Test(doctor, tells_which_dslogic_needs_other_firmware_and_which_has_no_driver)
{
    make_sysfs();

    g_auto(GStrv) advice = analyzer_advice(scratch_path("sys"));

    g_autofree char *text = g_strjoinv("\n", advice);
    cr_assert_eq(g_strv_length(advice), 2, "%s", text);
    assert_contains(text, "(2a0e:0034) is plugged in: libsigrok has no driver");
    assert_contains(text, "(2a0e:0020) is plugged in: libsigrok takes only firmware 1.x");
}

static struct ran with_drive(const char *fault, const char *script)
{
    script = text_of("mkdir drive; echo 'Board-ID: RPI-RP2' >drive/INFO_UF2.TXT;"
                     "flash() { \"$0\" flash --drive drive \"$@\" </dev/null; echo $?; }; %s",
                     script);
    return fast_panelrig("emulate", "--module", "pcog12864p", "--fault", fault, "--", "sh", "-c",
                         script, panelrig_path());
}

Test(flash, leaves_other_firmware_and_an_unknown_pico_alone)
{
    struct ran ran = with_drive(
        "pico-garbage", "flash --bench emulated.yaml --force;"
                        "sed 's/port: .*/serial: E660000000000001/' emulated.yaml >other.yaml;"
                        "flash --bench other.yaml; ls drive");

    cr_assert_str_eq(ran.out, "2\n2\nINFO_UF2.TXT\n", "%s%s", ran.out, ran.err);
    assert_contains(ran.err, "its firmware would be lost; give --yes");
    assert_contains(ran.err, "does not tell which it is; give --yes");
}

/* The served Pico comes back as it was, so each is stopped once the image is on the drive. */
static void assert_writes(const char *fault, const char *option)
{
    struct ran ran = with_drive(
        fault, text_of("\"$0\" flash --drive drive --bench emulated.yaml %s </dev/null & flash=$!;"
                       "until [ -s drive/panelrig-fw.uf2 ] || ! kill -0 $flash; do sleep 0.1; done;"
                       "kill $flash; wait; ls drive; rm -r drive",
                       option));

    assert_contains(ran.out, "panelrig-fw.uf2");
}

Test(flash, replaces_an_older_rig_unasked_and_other_firmware_when_told)
{
    assert_writes("wrong-version", "");
    assert_writes("pico-garbage", "--yes");
}
