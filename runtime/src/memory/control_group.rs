//! The memory limit of the program's control group, under either version of Linux's interface.
//!
//! `/proc/self/cgroup` gives the group's path from the root of its hierarchy. A container often
//! sees only part of the hierarchy: its mount starts at the container's own group, so that just a
//! tail of the path, perhaps an empty one, lies under the mount.

/// Gives the text of a file, if it can be read.
type ReadFile<'a> = &'a dyn Fn(&str) -> Option<String>;

#[derive(Clone, Copy, PartialEq)]
enum Version {
    One,
    Two,
}

/// The least limit of the group and its ancestors, or `None` if no file states one. A group with no
/// limit gives a number above any machine's memory.
pub fn limit(read: ReadFile) -> Option<usize> {
    let membership = read("/proc/self/cgroup").unwrap_or_default();
    let limit_at = |(version, mount): (Version, &str)| {
        version.limit(mount, version.group_path(&membership), read)
    };
    let usual = [(Version::One, "/sys/fs/cgroup/memory"), (Version::Two, "/sys/fs/cgroup")];
    usual.into_iter().filter_map(limit_at).min().or_else(|| {
        read("/proc/self/mountinfo")?.lines().filter_map(memory_mount).filter_map(limit_at).min()
    })
}

fn names_memory(list: &str) -> bool {
    list.split(',').any(|name| name == "memory")
}

/// The hierarchy that a line of `mountinfo` mounts, and where, if it may hold memory limits.
fn memory_mount(line: &str) -> Option<(Version, &str)> {
    let mut fields = line.split(' ');
    let mount = fields.nth(4)?;
    let mut system = fields.skip_while(|&field| field != "-").skip(1);
    match (system.next()?, system.nth(1)?) {
        ("cgroup2", _) => Some((Version::Two, mount)),
        ("cgroup", options) if names_memory(options) => Some((Version::One, mount)),
        _ => None,
    }
}

/// `/a/b`, then `/b`.
fn tails(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(slash, _)| &path[slash..])
}

/// `/a`, then `/a/b`.
fn heads(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').skip(1).map(|(slash, _)| &path[..slash]).chain([path])
}

impl Version {
    /// The group's path, with no final slash. It is empty for the root, and for a group outside the
    /// program's namespace, whose path climbs out of the mount.
    fn group_path(self, membership: &str) -> &str {
        let path = membership.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            let is_ours = match self {
                Version::One => names_memory(controllers),
                Version::Two => controllers.is_empty(),
            };
            is_ours.then_some(path.strip_suffix('/').unwrap_or(path))
        });
        path.filter(|path| path.split('/').all(|name| name != "..")).unwrap_or_default()
    }

    fn limit(self, mount: &str, path: &str, read: ReadFile) -> Option<usize> {
        let file = if self == Version::One { "/memory.limit_in_bytes" } else { "/memory.max" };
        let limit_of = |group: &str| {
            let text = read(&[mount, group, file].concat())?;
            Some(text.trim_ascii().parse().unwrap_or(usize::MAX))
        };
        let below_mount =
            tails(path).find_map(|tail| Some((tail, heads(tail).filter_map(limit_of).min()?)));
        let visible = below_mount.map(|(_, limit)| limit).into_iter().chain(limit_of("")).min()?;
        let may_hide_ancestors = below_mount.is_none_or(|(tail, _)| tail != path);
        let hidden = may_hide_ancestors.then(|| self.inherited_limit(mount, read)).flatten();
        Some(hidden.map_or(visible, |hidden| hidden.min(visible)))
    }

    /// The least limit of the groups above the mount, which only version 1 tells. The kernel takes
    /// a while to write this file, so it is read only when the path does not lead to those groups.
    fn inherited_limit(self, mount: &str, read: ReadFile) -> Option<usize> {
        let text = (self == Version::One).then(|| read(&[mount, "/memory.stat"].concat()))??;
        text.lines().find_map(|line| line.strip_prefix("hierarchical_memory_limit ")?.parse().ok())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The limit for a member of `membership`, where relative paths lie under `/sys/fs/cgroup`.
    fn limit_among(membership: &str, files: &[(&str, &str)]) -> Option<usize> {
        limit(&|path| {
            let path = path.strip_prefix("/sys/fs/cgroup/").unwrap_or(path);
            let mut files = files.iter().copied().chain([("/proc/self/cgroup", membership)]);
            files.find(|&(name, _)| name == path).map(|(_, text)| format!("{text}\n"))
        })
    }

    #[test]
    fn the_least_limit_on_the_path_holds() {
        let two = [("a/memory.max", "300"), ("a/b/memory.max", "max"), ("c/memory.max", "1")];
        assert_eq!(limit_among("0::/a/b/c", &two), Some(300));
        let one = [
            ("memory/memory.limit_in_bytes", "9223372036854771712"),
            ("memory/a/memory.limit_in_bytes", "300"),
            ("memory/a/b:c/memory.limit_in_bytes", "200"),
        ];
        assert_eq!(limit_among("5:cpu:/x\n4:blkio,memory:/a/b:c\n0::/", &one), Some(200));
    }

    #[test]
    fn a_container_sees_a_tail_of_the_path() {
        let files =
            [("memory/memory.limit_in_bytes", "300"), ("memory/job/memory.limit_in_bytes", "200")];
        assert_eq!(limit_among("4:memory:/docker/1f", &files), Some(300));
        assert_eq!(limit_among("4:memory:/docker/1f/job", &files), Some(200));
        for membership in ["0::/", "0::/pods/1f", "0::/../job", ""] {
            let files = [("memory.max", "300"), ("job/memory.max", "200")];
            assert_eq!(limit_among(membership, &files), Some(300), "{membership}");
        }
    }

    #[test]
    fn version_one_tells_of_hidden_ancestors() {
        let statistics = "cache 0\nhierarchical_memory_limit 100\nhierarchical_memsw_limit 50";
        let files = [("memory/memory.limit_in_bytes", "300"), ("memory/memory.stat", statistics)];
        assert_eq!(limit_among("4:memory:/docker/1f", &files), Some(100));
    }

    #[test]
    fn unusual_mounts_are_looked_up() {
        let mounts = "30 1 0:26 / /groups/cpu rw - cgroup cgroup rw,cpu\n\
                      31 1 0:27 / /groups/ram rw shared:9 - cgroup cgroup rw,memory\n\
                      32 1 0:28 / /groups/all rw - cgroup2 cgroup2 rw";
        let files = [
            ("/proc/self/mountinfo", mounts),
            ("/groups/cpu/a/memory.limit_in_bytes", "1"),
            ("/groups/ram/a/memory.limit_in_bytes", "300"),
            ("/groups/all/b/memory.max", "200"),
        ];
        assert_eq!(limit_among("4:memory:/a\n0::/", &files), Some(300));
        assert_eq!(limit_among("0::/b", &files), Some(200));
    }

    #[test]
    fn there_may_be_no_limit() {
        assert_eq!(limit_among("0::/a", &[]), None);
        assert_eq!(limit_among("0::/a", &[("a/memory.max", "max")]), Some(usize::MAX));
    }
}
