// QEMU takes modem lines from its host tty, and a pty has none. This library, loaded into QEMU
// only, keeps them in files named after the pty.
#define _GNU_SOURCE
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static FILE *state(int fd, const char *kind, const char *mode) {
    struct stat st; char path[4096];
    if (fstat(fd, &st)) return NULL;
    snprintf(path, sizeof path, "%s/%lu.%s", getenv("UART_VM_STATE"), (unsigned long)st.st_rdev, kind);
    return fopen(path, mode);
}

int ioctl(int fd, unsigned long request, ...) {
    va_list ap; va_start(ap, request); int *arg = va_arg(ap, int *); va_end(ap);
    FILE *f;
    if (request == TIOCMGET && (f = state(fd, "in", "r"))) {
        int bits = 0, out = 0;
        if (fscanf(f, "%d", &bits) != 1) bits = 0;
        fclose(f);
        if ((f = state(fd, "out", "r"))) { if (fscanf(f, "%d", &out) != 1) out = 0; fclose(f); }
        *arg = bits | out;
        return 0;
    }
    if (request == TIOCMSET && (f = state(fd, "out", "w"))) {
        fprintf(f, "%d", *arg & (TIOCM_DTR | TIOCM_RTS)); fclose(f);
        if ((f = state(fd, "log", "a"))) {
            fprintf(f, "dtr=%d,rts=%d\n", !!(*arg & TIOCM_DTR), !!(*arg & TIOCM_RTS)); fclose(f);
        }
        return 0;
    }
    return syscall(SYS_ioctl, fd, request, arg);
}

int tcsendbreak(int fd, int duration) {
    FILE *f = state(fd, "log", "a");
    if (f) { fputs("break\n", f); fclose(f); }
    return 0;
}
