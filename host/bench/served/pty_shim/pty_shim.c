/*
 * Preloaded, this lets an unchanged libserialport open a pseudo-terminal. That library wants an
 * entry for the port in sysfs, and modem lines; a pseudo-terminal has neither. Only the bench of
 * `panelrig emulate` needs it.
 *
 * The system's headers are left out on purpose: they rename some of these functions.
 */
#include <asm/ioctls.h>
#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <sys/types.h>

#define PTY_ENTRY "/sys/class/tty/pts/"

#define REAL(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

/* Any link will do, if its text has no "usb" or "bluetooth". */
static const char *with_stand_in(const char *path)
{
    return strncmp(path, PTY_ENTRY, strlen(PTY_ENTRY)) == 0 ? "/proc/self" : path;
}

int lstat(const char *path, void *status)
{
    return REAL(lstat)(with_stand_in(path), status);
}

int lstat64(const char *path, void *status)
{
    return REAL(lstat64)(with_stand_in(path), status);
}

/* NOLINTNEXTLINE(bugprone-reserved-identifier): older builds call lstat by this name. */
int __lxstat(int version, const char *path, void *status)
{
    (void)version;
    return lstat(path, status);
}

ssize_t readlink(const char *path, char *text, size_t size)
{
    return REAL(readlink)(with_stand_in(path), text, size);
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == TIOCEXCL) {
        return 0; /* it would outlast the close, since the emulator keeps the terminal open */
    }
    int result = REAL(ioctl)(fd, request, argument);
    if (result == 0 || errno != ENOTTY ||
        (request != TIOCMGET && request != TIOCMBIS && request != TIOCMBIC)) {
        return result;
    }
    if (request == TIOCMGET) {
        *(int *)argument = 0;
    }
    return 0;
}
