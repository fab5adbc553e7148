//! Makes a program smaller while it goes on failing. Trying a candidate takes compiling it, so
//! those that remove the most come first.

use crate::derive::{Deriver, Scope};
use crate::program::{Node, Piece, Program};

/// How many of the forms inside a node are tried in its place.
const MOST_HOISTED: usize = 4;

/// Beyond the numbers in the names of any program, so that new names are fresh.
const FIRST_INSTANCE: usize = 1_000_000;

struct Shrinker<Fails> {
    program: Program,
    fails: Fails,
    deriver: Deriver,
}

impl Program {
    pub(crate) fn shrink(self, fails: impl FnMut(&Program) -> bool) -> Program {
        let mut shrinker =
            Shrinker { program: self, fails, deriver: Deriver::new(0, FIRST_INSTANCE) };
        loop {
            let before = shrinker.program.to_string().len();
            shrinker.drop_forms();
            for form in (0..shrinker.program.forms.len()).rev() {
                shrinker.simplify(&mut vec![form]);
            }
            if shrinker.program.to_string().len() >= before {
                return shrinker.program;
            }
        }
    }

    /// The path is the index of a form, and then those of pieces that are holes.
    fn node_at(&mut self, path: &[usize]) -> &mut Node {
        path[1..].iter().fold(&mut self.forms[path[0]], |node, &index| {
            match &mut node.pieces[index] {
                Piece::Hole { node, .. } => node,
                _ => unreachable!("paths lead through holes"),
            }
        })
    }
}

fn descendants(node: &Node) -> Vec<&Node> {
    node.children().flat_map(|child| std::iter::once(child).chain(descendants(child))).collect()
}

impl<Fails: FnMut(&Program) -> bool> Shrinker<Fails> {
    fn adopts(&mut self, candidate: Program) -> bool {
        let fails = candidate.is_closed() && (self.fails)(&candidate);
        if fails {
            self.program = candidate;
        }
        fails
    }

    fn drop_forms(&mut self) {
        let mut count = self.program.forms.len();
        while count > 1 {
            count /= 2;
            let mut end = self.program.forms.len();
            while end >= count {
                let mut candidate = self.program.clone();
                candidate.forms.drain(end - count..end);
                self.adopts(candidate);
                end -= count;
            }
        }
    }

    fn with(&self, path: &[usize], node: &Node) -> Program {
        let mut candidate = self.program.clone();
        *candidate.node_at(path) = node.clone();
        candidate
    }

    /// The least form of the node's sort, then forms of that sort from inside it, smallest first.
    fn replacements(&mut self, path: &[usize]) -> Vec<Program> {
        let node = self.program.node_at(path).clone();
        if path.len() == 1 || node.children().next().is_none() {
            return Vec::new();
        }
        let least = self.deriver.derive(&node.sort, &Scope::new(), -1);
        let mut inner = descendants(&node);
        inner.retain(|inner| inner.sort == node.sort && inner.children().next().is_some());
        inner.retain(|inner| self.with(path, inner).is_closed());
        inner.sort_by_cached_key(|inner| inner.to_string().len());
        let largest = inner.split_off(inner.len().saturating_sub(MOST_HOISTED));
        let leaves = node
            .children()
            .filter(|child| child.sort == node.sort && child.children().next().is_none());
        let all = std::iter::once(&least).chain(leaves).chain(largest);
        let smaller = all.filter(|new| new.to_string().len() < node.to_string().len());
        smaller.map(|new| self.with(path, new)).collect()
    }

    fn simplify(&mut self, path: &mut Vec<usize>) {
        while self.replacements(path).into_iter().any(|candidate| self.adopts(candidate)) {}
        for index in (0..self.program.node_at(path).pieces.len()).rev() {
            if let Piece::Hole { .. } = self.program.node_at(path).pieces[index] {
                path.push(index);
                self.simplify(path);
                path.pop();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn little_is_left_but_what_fails() {
        let fails = |program: &Program| program.to_string().contains("(vector-ref v");
        let failing = (0..).map(|seed| Program::generate(seed, 3)).filter(fails);
        for program in failing.take(3) {
            let before = program.to_string().len();
            let shrunk = program.shrink(fails);
            assert!(fails(&shrunk) && shrunk.is_closed());
            assert!(shrunk.to_string().len() < before / 5, "{shrunk}");
        }
    }
}
