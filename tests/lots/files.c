/* Photographs, workbooks, exports, and the suppliers' page. */
#include <xlsxwriter.h>

#include "host/jobs/lot/defects.h"
#include "tests/lots/lot_support.h"
#include "tests/reports/sample.h"

#define UNITS "SELECT group_concat(serial || ' ' || state) FROM lot_sample WHERE lot_id = "

Test(lot_files, a_photograph_belongs_to_a_defect_and_is_on_the_certificate)
{
    open_benchless_lot("A");
    import_results("Mppppppp");
    const char *path = photograph("<i>corner.png");
    gsize size = 0;
    const char *png = file_text(path, &size);
    g_autofree char *large = g_malloc0(PHOTOGRAPH_MAX_BYTES + 1);
    assert_refused(lot("attach", "--serial", "U2", "--photo", path), "no such defect");
    assert_refused(lot("attach", "--serial", "U1", "--photo", path, "--photo",
                       scratch_file("cut.png", png, (gssize)size - 12)),
                   "cut.png: no whole JPEG or PNG");
    assert_refused(lot("attach", "--serial", "U1", "--photo",
                       scratch_file("large.jpg", large, PHOTOGRAPH_MAX_BYTES + 1)),
                   "larger than");
    cr_assert_str_eq(stored("SELECT count(*) FROM lot_photographs"), "0");

    assert_status(lot("attach", "--serial", "U1", "--photo", path, "--photo", path), EXIT_PASS);

    remove(path);
    concede("U1", "other-major");
    lot("test", "--serial", "U1", "--checks-pass");
    lot("reliability", "--test", "humidity", "--serial", "R", "--before", "idd=0.4", "--before",
        "contrast=9", "--after", "idd=0.5", "--after", "contrast=8", "--checks-pass");
    struct ran closed = lot("close", "--json");
    const char *digest = json_text(field(json_of(closed.out), "seal"), "sha256");
    const char *text = page_text(closed, "certificate");
    for (const char *const *part =
             WORDS("Accepted by concession", "other-major of U1\tuse as is\tQA lead",
                   "U1: other-major <i>corner.png", "idd: 0.4 → 0.5 mA", "It is no signature",
                   "not testable here", text_of("%.8s %.8s ", digest, digest + 8));
         *part; part++) {
        assert_contains(text, *part);
    }
    cr_assert_str_eq(stored("SELECT count(*) FROM lot_photographs"), "1");
}

Test(lot_files, an_export_can_be_imported_again_and_its_texts_stay_texts)
{
    open_benchless_lot("A");
    import_text(
        "serial,result,idd,spots,note\n007,pass,0.45,,\n\"Ä,1\",minor,,fail,=1+1\n9,major,1.2,,\n");
    assert_refused(lot("export", "-o", "a.ods"), ".csv or .xlsx");
    assert_refused(lot("export", "-o", "missing/a.xlsx"), "cannot be written");

    for (const char *const *name = WORDS("a.csv", "a.XLSX"); *name; name++) {
        assert_says(lot("export", "A", "-o", *name), "Exported 3 units");
        open_benchless_lot(*name);
        assert_status(lot("import", *name, *name), EXIT_PASS);
    }

    assert_contains(file_text(scratch_path("a.csv"), NULL),
                    "\"'=1+1\",A,Acme,pcog12864p,false,open\r\n");
    cr_assert_str_eq(stored(UNITS "2"), "007 good,Ä,1 minor,9 major");
    cr_assert_str_eq(stored(UNITS "3"), "007 good,Ä,1 minor,9 major");
    cr_assert_str_eq(stored("SELECT group_concat(value) FROM lot_results WHERE origin = 'a.XLSX'"),
                     "0.45,1.2");
    cr_assert_str_eq(stored("SELECT max(note) FROM lot_results WHERE origin = 'a.XLSX'"), "=1+1");
}

static lxw_format *number_format(lxw_workbook *book, const char *style)
{
    lxw_format *format = workbook_add_format(book);
    format_set_num_format(format, style);
    return format;
}

Test(lot_files, a_workbook_is_read_as_its_sheet_shows_it)
{
    lxw_workbook *book = workbook_new(scratch_path("goods.xlsx"));
    worksheet_write_string(workbook_add_worksheet(book, "Cover"), 0, 0, "Delivery note", NULL);
    lxw_worksheet *sheet = workbook_add_worksheet(book, "Box 1");
    const char *const texts[][4] = {
        {"Incoming goods"},  {NULL}, {"S/N", "Result", "LED", "Evenness"}, {NULL, NULL, "mA", "%"},
        {NULL, "OK", "n/a"}, {"B"}};
    for (lxw_row_t row = 0; row < COUNT_OF(texts); row++) {
        for (lxw_col_t column = 0; column < 4; column++) {
            worksheet_write_string(sheet, row, column, texts[row][column], NULL);
        }
    }
    worksheet_write_number(sheet, 4, 0, 7, number_format(book, "000"));
    worksheet_write_number(sheet, 4, 3, 0.65, number_format(book, "0%"));
    worksheet_write_formula_num(sheet, 5, 2, "=20+0.04", number_format(book, "0.0"), 20.04);
    sheet = workbook_add_worksheet(book, "Box 2");
    worksheet_write_string(sheet, 0, 0, "serial", NULL);
    worksheet_write_number(sheet, 2, 0, 1234567890123456789.0, NULL);
    cr_assert_eq(workbook_close(book), LXW_NO_ERROR);
    assert_status(lot("open", "A", "--supplier", "T", "--module", "tm128160", "--size", "9",
                      "--without-bench"),
                  EXIT_PASS);

    assert_refused(lot("import", "goods.xlsx"), "--sheet: 'Box 1', 'Box 2'");
    assert_refused(lot("import", "goods.xlsx", "--sheet", "Box 2"),
                   "goods.xlsx:3: the spreadsheet has rounded");
    assert_status(lot("import", "goods.xlsx", "--sheet", "Box 1"), EXIT_PASS);

    cr_assert_str_eq(stored(UNITS "1"), "007 good,B incomplete");
    cr_assert_str_eq(stored("SELECT group_concat(value || ' ' || verdict) FROM lot_results"),
                     "65.0 pass,20.04 fail");
}

static void close_lot_drawing(const char *name, const char *rows)
{
    open_benchless_lot(name);
    assert_status(import_text(text_of("serial,idd,result\n%s", rows)), EXIT_PASS);
    lot("close");
}

Test(lot_files, the_suppliers_page_has_the_rate_the_kinds_and_the_drift)
{
    close_lot_drawing("<b>1", "1,0.2,ok\n2,0.4,ok\n3,,ok\n4,,ok\n5,,ok\n6,,ok\n7,,ok\n8,,minor\n");
    close_lot_drawing("2", "1,1.1,major\n2,1.3,major\n");
    assert_status(lot(OPEN_SMALL_LOT("practice"), "--without-bench", "--rehearsal"), EXIT_PASS);
    import_results("MM");
    lot("close");
    open_benchless_lot("still open");

    struct ran ran = lot("suppliers", "--json");

    cr_assert_eq(json_number(item_at(field(json_of(ran.out), "suppliers"), 0), "acceptance_rate"),
                 0.5);
    const char *text = page_text(ran, "page");
    for (const char *const *part =
             WORDS("Acme\t2\t1\t0\t1\t50\u00a0%", "<b>1", "idd\tmajor\tpcog12864p\t2\t1",
                   "mean 0.7 → −0.2 mA; least −0.3");
         *part; part++) {
        assert_contains(text, *part);
    }
    assert_says(lot("suppliers", "--rehearsal"),
                "   1         0              0         1    0 %  Acme");
    assert_refused(lot("suppliers", "--supplier", "Nobody"), "no closed lot");
}
