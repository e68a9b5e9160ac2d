/* `lot import`, on files as spreadsheets save them. */
#include "tests/lots/lot_support.h"

static void open_lot(void)
{
    assert_status(lot(OPEN_SMALL_LOT("A"), "--without-bench"), EXIT_PASS);
}

TestSuite(lot_import, .init = open_lot);

Test(lot_import, a_sheet_may_have_a_title_semicolons_and_decimal_commas)
{
    struct ran ran = import_text("\xEF\xBB\xBFIncoming goods;;;;;\r\n\r\n"
                                 "Box;Serial No.;Result;IDD (mA);Display spots;Notes\r\n"
                                 "1;007;OK;0,45;;\r\n;;;;;\r\n"
                                 "1;\"8;1\";minor;;NG;\"two\r\nlines\"\r\n"
                                 "2; 9 ;;1,2;;\r\n");

    assert_status(ran, EXIT_PASS);
    assert_contains(ran.err, "'Box' is no check");
    cr_assert_str_eq(stored("SELECT group_concat(serial || ' ' || state) FROM lot_sample"),
                     "007 good,8;1 minor,9 major");
    cr_assert_str_eq(stored("SELECT group_concat(value) FROM lot_results"), "0.45,1.2");
    cr_assert_str_eq(
        stored("SELECT note FROM lot_results WHERE item = 'display-spots' AND verdict = 'fail'"),
        "two lines");
}

Test(lot_import, other_encodings_give_the_same_serial_number)
{
    gsize size = 0;
    g_autofree char *utf16 =
        g_convert("S/N\tresult\nÄ1\tpass\n", -1, "UTF-16", "UTF-8", NULL, &size, NULL);
    assert_status(lot("import", scratch_file("wide.txt", utf16, (gssize)size)), EXIT_PASS);

    struct ran ran = import_text("serial,result\n\xC4"
                                 "1,pass\n");

    assert_contains(ran.err, "Windows-1252");
    cr_assert_str_eq(stored("SELECT group_concat(serial) FROM lot_units"), "Ä1");
    cr_assert_str_eq(stored("SELECT count(DISTINCT origin) FROM lot_results"), "1");
}

Test(lot_import, a_list_of_serial_numbers_is_drawn_from_and_catches_a_typing_mistake)
{
    const char *csv = "Serial number\n";
    for (int i = 1; i <= 30; i++) {
        csv = text_of("%sS%d\n", csv, i);
    }
    assert_refused(import_text(text_of("%sS31\n", csv)), "units.csv:32:");
    assert_status(import_text(csv), EXIT_PASS);

    json_object *status = json_of(lot("status", "--json").out);

    cr_assert_eq(json_object_array_length(json_object_object_get(status, "drawn")), 8);
    cr_assert_eq(json_object_array_length(json_object_object_get(status, "units")), 0);
    assert_refused(lot("test", "--serial", "S300", "--checks-pass"), "check its spelling");
    assert_status(lot("test", "--serial", "s30", "--checks-pass"), EXIT_PASS);
}

Test(lot_import, a_changed_result_is_a_retest)
{
    import_results("Mp");

    assert_refused(import_text("serial,result\nU2,minor\nU1,pass\nU2,pass\n"), "in line 2 too");
    assert_status(import_text("serial,result\nU1,pass\n"), EXIT_PASS);
    cr_assert_str_eq(state_of("U1"), "major");
    assert_refused(import_text("serial,spots\nU2,fail\n"), "--retest");
    assert_status(lot("import", scratch_file("again.csv", "serial,result\nU1,pass\n", -1),
                      "--retest", "mixed up"),
                  EXIT_PASS);
    cr_assert_str_eq(state_of("U1"), "major");
    assert_status(concede("U1", "other-major"), EXIT_PASS);
    cr_assert_str_eq(state_of("U1"), "good");
}

Test(lot_import, a_file_with_a_mistake_is_refused_whole)
{
    static const struct {
        const char *csv;
        const char *cause;
    } mistakes[] = {
        {"", "no column is headed 'serial'"},
        {"A1\nA2\n", "no column is headed 'serial'"},
        {"serial,result\n", "no rows"},
        {"PK\3\4zip", "save its sheet as CSV"},
        {"serial,result\nA,pass\nB,fail\n", "units.csv:3: result: write pass, major or minor"},
        {"serial,result,cracks\nA,pass,fail\n", "does not fit"},
        {"serial,cracks\nA,no\n", "write pass or fail"},
        {"serial,result,crack\nA,pass,fail\n", "did you mean 'cracks'"},
        {"serial,idd\nA,0.6\nB,0.6\nTotal,1.2\n", "row of totals"},
        {"serial,sn\nA,B\n", "the same thing"},
        {"serial,idd (uA)\nA,0.9\n", "must be in mA"},
        {"serial,idd\n,A\nU,0.9\n", "units.csv:2: the column of idd must be in mA, not in A"},
        {"serial,idd\n,mA\n", "no rows"},
        {"serial,idd\n,0.9\nU,0.9\n", "serial number is missing"},
        {"serial,result\nn/a,pass\n", "no serial number"},
        {"\xD0\xCF\x11\xE0 old", ".xls workbook"},
        {"serial,idd\nA,0,9\n", "more cells"},
        {"serial;contrast\nA;2.500\n", "thousands"},
        {"serial,result\n,pass\n", "serial number is missing"},
        {"serial\n1.23457E+11\n", "format its column as text"},
        {"serial,note\nA,\"open\nB,x\n", "never closed"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        assert_refused(import_text(mistakes[i].csv), mistakes[i].cause);
    }
    cr_assert_str_eq(stored("SELECT count(*) FROM lot_units"), "0");
}

Test(lot_import, a_row_of_units_is_no_unit_and_not_applicable_is_no_pass)
{
    assert_status(import_text("serial,result,idd,cracks,angle-3h\nUnit,,[mA],-,°\n"
                              "A,pass,n/a,ok,44\nB,pass,0.5,N/A,-\nC,n/a,n/a,n/a,\n"),
                  EXIT_PASS);

    cr_assert_str_eq(stored("SELECT group_concat(serial || ' ' || state) FROM lot_sample"),
                     "A good,B incomplete");
    cr_assert_str_eq(stored("SELECT group_concat(value) FROM lot_results"), "44.0,0.5");
}
