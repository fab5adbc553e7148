/* Preloaded into a program, this makes `close` fail for each file whose name ends in ".full", as it
   does on a network file system that finds the quota spent. */

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

int close(int descriptor) {
    char link[32], path[PATH_MAX] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    const char *suffix = readlink(link, path, sizeof path - 1) > 0 ? strrchr(path, '.') : NULL;
    int result = syscall(SYS_close, descriptor);
    if (suffix == NULL || strcmp(suffix, ".full") != 0)
        return result;
    errno = EDQUOT;
    return -1;
}
