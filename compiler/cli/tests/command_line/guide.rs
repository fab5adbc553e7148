//! Follows the guide in `docs/report.md`.

use crate::Folder;

const GUIDE: &str = include_str!("../../../../docs/report.md");

/// In a `console` block, each line after a command is part of its output, in order.
#[test]
fn each_command_of_the_guide_prints_what_the_guide_shows() {
    let folder = Folder::with(&[]);
    folder.output(&format!("cp '{}'/../../docs/examples/* .", env!("CARGO_MANIFEST_DIR")));
    let blocks = GUIDE.split("```console").skip(1).filter_map(|rest| rest.split("```").next());
    let sessions: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!sessions.is_empty());
    for session in sessions {
        let (command, shown) = session.split_once('\n').unwrap_or((session, ""));
        let output = folder.output(command);
        let mut rest = output.as_str();
        for line in shown.lines().map(str::trim).filter(|&line| line != "...") {
            let after = rest.split_once(line).map(|(_, after)| after);
            rest = after.unwrap_or_else(|| panic!("`{command}` lacks {line:?}:\n{output}"));
        }
    }
}
