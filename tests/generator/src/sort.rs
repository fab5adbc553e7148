//! Sorts: the types of the grammar, such as `int` and `fn<list<T>,T>`.

/// A name in upper case is a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sort {
    pub name: String,
    arguments: Vec<Sort>,
}

/// What the variables of one production stand for.
#[derive(Clone, Default)]
pub struct Substitution(Vec<(String, Sort)>);

impl Sort {
    pub fn parse(text: &str) -> Sort {
        let (sort, rest) = Sort::parse_prefix(text);
        assert!(rest.is_empty() && !sort.name.is_empty(), "`{text}` is not a sort");
        sort
    }

    fn parse_prefix(text: &str) -> (Sort, &str) {
        let (name, mut rest) = text.split_at(text.find(['<', ',', '>']).unwrap_or(text.len()));
        let mut arguments = Vec::new();
        if rest.starts_with('<') {
            while let Some(next) = rest.strip_prefix(['<', ',']) {
                let argument;
                (argument, rest) = Sort::parse_prefix(next);
                arguments.push(argument);
            }
            rest = rest.strip_prefix('>').unwrap_or_else(|| panic!("`{text}` lacks a `>`"));
        }
        (Sort { name: name.to_owned(), arguments }, rest)
    }

    pub fn is_variable(&self) -> bool {
        self.name.starts_with(char::is_uppercase)
    }

    /// Whether each name in it passes the test.
    pub fn all_names(&self, test: &impl Fn(&str) -> bool) -> bool {
        test(&self.name) && self.arguments.iter().all(|argument| argument.all_names(test))
    }

    /// Itself and every sort inside it.
    pub fn parts(&self) -> Vec<&Sort> {
        std::iter::once(self).chain(self.arguments.iter().flat_map(Sort::parts)).collect()
    }
}

impl Substitution {
    fn get(&self, variable: &str) -> Option<&Sort> {
        self.0.iter().find(|(name, _)| name == variable).map(|(_, sort)| sort)
    }

    /// This one, extended so that `pattern` becomes `sort`, with variables bound only as `allows` says.
    pub fn matching(
        mut self,
        pattern: &Sort,
        sort: &Sort,
        allows: &impl Fn(&str, &Sort) -> bool,
    ) -> Option<Substitution> {
        if !pattern.is_variable() {
            let mut pairs = pattern.arguments.iter().zip(&sort.arguments);
            return (pattern.name == sort.name)
                .then(|| pairs.try_fold(self, |sofar, (a, b)| sofar.matching(a, b, allows)))?;
        }
        if self.get(&pattern.name).is_none() && allows(&pattern.name, sort) {
            self.0.push((pattern.name.clone(), sort.clone()));
        }
        (self.get(&pattern.name)? == sort).then_some(self)
    }

    /// `pattern` without variables. `choose` gives a sort to each that has none yet.
    pub fn apply(&mut self, pattern: &Sort, choose: &mut impl FnMut(&str) -> Sort) -> Sort {
        if !pattern.is_variable() {
            let arguments = pattern.arguments.iter().map(|a| self.apply(a, choose)).collect();
            return Sort { name: pattern.name.clone(), arguments };
        }
        self.get(&pattern.name).cloned().unwrap_or_else(|| {
            let sort = choose(&pattern.name);
            self.0.push((pattern.name.clone(), sort.clone()));
            sort
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matching(pattern: &str, sort: &str) -> Option<Substitution> {
        Substitution::default().matching(&Sort::parse(pattern), &Sort::parse(sort), &|_, _| true)
    }

    #[test]
    fn a_variable_stands_for_one_sort() {
        assert!(matching("fn<T,T>", "fn<int,flo>").is_none());
        let mut found = matching("fn<list<T>,T>", "fn<list<list<int>>,list<int>>").unwrap();
        let applied = found.apply(&Sort::parse("pair<T,U>"), &mut |_| Sort::parse("flo"));
        assert_eq!(applied, Sort::parse("pair<list<int>,flo>"));
    }
}
