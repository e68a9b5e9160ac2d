/*
 * Each process of Criterion starts libgit2, to show differences. Debian 12's libgit2 then reads all
 * of the system's certificates, which is a third of the cost of a case. This stands in for that.
 */
int mbedtls_x509_crt_parse_file(void *chain, const char *path)
{
    (void)chain;
    (void)path;
    return 0;
}
