//! The code that a program can still get to. Passes leave the rest behind.

use cranelift_entity::EntitySet;

use crate::program::*;

/// The parts of a program that its top level can lead to, in a fixed order.
pub struct Reachable {
    pub functions: Vec<FunctionId>,
    /// The procedures of which a closure can exist.
    pub procedures: Vec<ProcedureId>,
}

impl Program {
    pub fn reachable(&self) -> Reachable {
        let (mut seen_functions, mut seen_procedures) = (EntitySet::new(), EntitySet::new());
        let mut found = Reachable { functions: Vec::new(), procedures: Vec::new() };
        let (mut functions, mut procedures) = (vec![self.main], vec![self.check_failed]);
        loop {
            if let Some(id) = procedures.pop() {
                if seen_procedures.insert(id) {
                    found.procedures.push(id);
                    let procedure = &self.procedures[id];
                    if procedure.entry != Entry::None {
                        functions.extend(procedure.clauses.iter().map(|clause| clause.function));
                    }
                }
            } else if let Some(id) = functions.pop() {
                if seen_functions.insert(id) {
                    found.functions.push(id);
                    let links = self.functions.links(id);
                    procedures.extend(&links.procedures);
                    functions.extend(links.calls.iter().filter_map(|call| call.callee.direct()));
                }
            } else {
                found.functions.sort_unstable();
                found.procedures.sort_unstable();
                return found;
            }
        }
    }
}
