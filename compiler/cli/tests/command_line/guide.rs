//! Runs the commands that the manual shows, in `docs/examples`.

use crate::Folder;

/// Each command in the `console` blocks of `page`, with what the page shows of its output, and what
/// that output is.
fn sessions(page: &str) -> Vec<(&str, &str, String)> {
    let folder = Folder::with(&[]);
    folder.output(&format!("cp '{}'/../../docs/examples/* .", env!("CARGO_MANIFEST_DIR")));
    let blocks = page.split("```console").skip(1).filter_map(|rest| rest.split("```").next());
    let sessions = blocks.flat_map(|block| block.split("\n$ ").skip(1)).map(|session| {
        let (command, shown) = session.split_once('\n').unwrap_or((session, ""));
        (command, shown, folder.output(command))
    });
    let sessions: Vec<_> = sessions.collect();
    assert!(!sessions.is_empty());
    sessions
}

#[track_caller]
fn assert_in_order<'a>(command: &str, parts: impl Iterator<Item = &'a str>, output: &str) {
    parts.fold(output, |rest, part| match rest.split_once(part) {
        Some((_, after)) => after,
        None => panic!("`{command}` lacks\n{part}\nin\n{output}"),
    });
}

/// The guide shows parts of lines, in order.
#[test]
fn each_command_of_the_guide_prints_what_the_guide_shows() {
    for (command, shown, output) in sessions(include_str!("../../../../docs/report.md")) {
        assert_in_order(
            command,
            shown.lines().map(str::trim).filter(|&line| line != "..."),
            &output,
        );
    }
}

/// The walkthrough leaves out nothing but where it says `...`.
#[test]
fn each_listing_of_the_walkthrough_is_real_output() {
    for (command, shown, output) in sessions(include_str!("../../../../docs/walkthrough.md")) {
        assert_in_order(command, shown.split("...\n").map(str::trim_end), &output);
    }
}
