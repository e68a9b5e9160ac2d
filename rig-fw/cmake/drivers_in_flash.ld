/* In a firmware with users' drivers, the reference drivers leave their share of RAM to those. */
SECTIONS
{
    .flashdata.reference_drivers : { *rig.dir*drivers*(.text .text.* .rodata .rodata.*) }
}
