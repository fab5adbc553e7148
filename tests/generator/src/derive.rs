//! Derives random forms from the grammar.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::grammar::{self, GRAMMAR, Part, Production};
use crate::program::{Node, Piece};
use crate::sort::{Sort, Substitution};

/// The pseudo-sort of a hole that adds its variables to the top level, and has no text.
pub const DEFINES: &str = "defines";

const MOST_ATTEMPTS: usize = 10_000;

/// How much more often a production with holes is chosen while there is size to spend.
const GROWTH_BIAS: u32 = 16;

/// The variables that a form may use, innermost last.
pub type Scope = Vec<(String, Sort)>;

pub struct Deriver {
    pub random: Rng,
    /// Leaving some features out of each program gives the others room to meet, and lets the
    /// compiler prove things of the whole, such as that no pair is ever changed.
    pub features: BTreeSet<&'static str>,
    pub top_level: Scope,
    instances: usize,
}

/// A production whose variables have all been found.
struct Instance<'a> {
    parts: Vec<Part<'a>>,
    substitution: Substitution,
    variables: Vec<(Sort, String)>,
}

fn allows(variable: &str, sort: &Sort) -> bool {
    GRAMMAR.allows(variable, sort)
}

impl Deriver {
    /// The numbers in its fresh names start after `instances`.
    pub fn new(seed: u64, instances: usize) -> Deriver {
        let features = BTreeSet::new();
        Deriver { random: Rng::with_seed(seed), features, top_level: Scope::new(), instances }
    }

    /// A form made of about `size` productions. Base cases take it below zero, and then only those
    /// are left that lead to a smaller sort.
    pub fn derive(&mut self, sort: &Sort, scope: &Scope, size: i32) -> Node {
        let weight = |production: &Production| match (size, production.is_base) {
            (..=1, false) => 0,
            (..0, true) if production.head.is_variable() && production.has_holes => 0,
            (4.., _) if production.has_holes => GROWTH_BIAS * production.weight,
            _ => production.weight,
        };
        let mut total = 0;
        let candidates: Vec<_> = (GRAMMAR.productions.iter())
            .filter(|production| production.head.is_variable() || production.head.name == sort.name)
            .filter(|production| weight(production) > 0)
            .filter(|production| production.features.iter().all(|f| self.features.contains(f)))
            .filter_map(|production| {
                let matched = Substitution::default().matching(&production.head, sort, &allows)?;
                total += weight(production);
                Some((total, production, matched))
            })
            .collect();
        for _ in 0..MOST_ATTEMPTS {
            let point = self.random.u32(..total);
            let (_, production, substitution) =
                &candidates[candidates.partition_point(|&(end, ..)| end <= point)];
            let text = production.choose(&mut self.random);
            if let Some(instance) = self.instance(&text, substitution.clone(), scope) {
                return self.fill(sort, instance, scope, size);
            }
        }
        panic!("no production makes {sort:?} at size {size}")
    }

    /// `None` unless `scope` has the variables that the template asks for.
    fn instance<'a>(
        &mut self,
        template: &'a str,
        mut substitution: Substitution,
        scope: &Scope,
    ) -> Option<Instance<'a>> {
        let parts = grammar::parts(template);
        let mut variables: Vec<(Sort, String)> = Vec::new();
        for part in &parts {
            let Part::Variable(pattern) = part else { continue };
            if variables.iter().any(|(known, _)| known == pattern) {
                continue;
            }
            let mut fitting: Vec<_> = (scope.iter())
                .filter_map(|(name, sort)| {
                    Some((name, substitution.clone().matching(pattern, sort, &allows)?))
                })
                .collect();
            let name;
            (name, substitution) = fitting.swap_remove(self.recent_index(fitting.len())?);
            variables.push((pattern.clone(), name.clone()));
        }
        Some(Instance { parts, substitution, variables })
    }

    /// An index below `count`, more often a high one.
    fn recent_index(&mut self, count: usize) -> Option<usize> {
        (count > 0).then(|| self.random.usize(..count).max(self.random.usize(..count)))
    }

    /// Often one that is in use already, so that the variables in scope are of some use.
    fn choose_sort(&mut self, variable: &str, wanted: &Sort, scope: &Scope) -> Sort {
        let nearby = scope.iter().map(|(_, sort)| sort).chain([wanted]).flat_map(Sort::parts);
        let nearby: Vec<_> = nearby.filter(|sort| allows(variable, sort)).collect();
        if let Some(index) = self.recent_index(nearby.len()).filter(|_| self.random.bool()) {
            return nearby[index].clone();
        }
        let all: Vec<_> = GRAMMAR.values.iter().filter(|sort| allows(variable, sort)).collect();
        all[self.random.usize(..all.len())].clone()
    }

    fn fill(&mut self, sort: &Sort, instance: Instance, scope: &Scope, size: i32) -> Node {
        let Instance { parts, mut substitution, variables } = instance;
        self.instances += 1;
        let number = self.instances;
        // A hole that binds variables is a body, where most of the size belongs.
        let shares: Vec<_> = (parts.iter())
            .map(|part| match part {
                Part::Hole { sort, .. } if sort.name == DEFINES => 0,
                Part::Hole { binds, .. } if !binds.is_empty() => self.random.i32(4..24),
                Part::Hole { .. } => self.random.i32(1..8),
                _ => 0,
            })
            .collect();
        let all_shares: i32 = shares.iter().sum();
        let pieces = parts.into_iter().zip(shares).map(|(part, share)| match part {
            Part::Text(text) => Piece::Text(text.to_owned()),
            Part::Fresh(name) => Piece::Text(format!("{name}{number}")),
            Part::Variable(pattern) => {
                let found = variables.iter().find(|(known, _)| *known == pattern);
                Piece::Use(found.expect("the instance has every variable").1.clone())
            }
            Part::Hole { sort: pattern, sees_plain_only, binds } => {
                let mut settle = |pattern: &Sort| {
                    substitution
                        .apply(pattern, &mut |variable| self.choose_sort(variable, sort, scope))
                };
                let hole_sort = settle(&pattern);
                let bound: Scope = binds
                    .iter()
                    .map(|(name, sort)| (format!("{name}{number}"), settle(sort)))
                    .collect();
                let names = bound.iter().map(|(name, _)| name.clone()).collect();
                if hole_sort.name == DEFINES {
                    self.top_level.extend(bound);
                    return Piece::Defines(names);
                }
                let visible =
                    scope.iter().filter(|(_, sort)| !sees_plain_only || GRAMMAR.is_plain(sort));
                let scope = visible.cloned().chain(bound).collect();
                let size = ((size * share + all_shares / 2) / all_shares).min(size - 1);
                Piece::Hole { binds: names, node: self.derive(&hole_sort, &scope, size) }
            }
        });
        Node { pieces: pieces.collect(), sort: sort.clone() }
    }
}
