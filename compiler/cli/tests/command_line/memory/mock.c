// Preloaded into a program, this shows it the files under `mock/` in place of the kernel's files
// about control groups, and saves its status, which holds its peak memory, as it ends.

#define _GNU_SOURCE
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

int open64(const char *path, int flags, ...) {
    char mocked[4096];
    if (strstr(path, "cgroup") || strcmp(path, "/proc/self/mountinfo") == 0) {
        snprintf(mocked, sizeof mocked, "mock%s", path);
        path = mocked;
    }
    return syscall(SYS_openat, AT_FDCWD, path, flags, 0666);
}

void _exit(int status) {
    char text[4096];
    ssize_t length = read(open64("/proc/self/status", O_RDONLY), text, sizeof text);
    ssize_t written = write(open64("status", O_WRONLY | O_CREAT | O_TRUNC), text, length);
    for (;;) syscall(SYS_exit_group, written == length ? status : 1);
}
