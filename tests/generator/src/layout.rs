//! Breaks forms into indented lines. No string or character in them holds a space or parenthesis.

const WIDTH: usize = 100;

enum Form<'a> {
    Atom(&'a str),
    /// With what opens it, such as `(` or `'#(`.
    List(&'a str, Vec<Form<'a>>),
}

/// Reads forms up to the end, or past a closing parenthesis.
fn read<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> Vec<Form<'a>> {
    let mut forms = Vec::new();
    while let Some(token) = tokens.next().filter(|&token| token != ")") {
        forms.push(if token.ends_with('(') {
            Form::List(token, read(tokens))
        } else {
            Form::Atom(token)
        });
    }
    forms
}

impl Form<'_> {
    fn flat(&self) -> String {
        match self {
            Form::Atom(text) => (*text).to_owned(),
            Form::List(open, items) => {
                format!("{open}{})", items.iter().map(Form::flat).collect::<Vec<_>>().join(" "))
            }
        }
    }

    fn at(&self, column: usize) -> String {
        let flat = self.flat();
        let Form::List(open, items) = self else { return flat };
        if column + flat.len() <= WIDTH {
            return flat;
        }
        let (head, indent, rest) = match &items[..] {
            [Form::Atom(operator), first, rest @ ..] => {
                let first = first.at(column + open.len() + operator.len() + 1);
                (format!("{operator} {first}"), column + 2, rest)
            }
            [first, rest @ ..] => (first.at(column + open.len()), column + open.len(), rest),
            [] => return flat,
        };
        let rest = rest.iter().map(|item| format!("\n{:indent$}{}", "", item.at(indent)));
        format!("{open}{head}{})", rest.collect::<String>())
    }
}

/// Each form of `text` starts on a line of its own.
pub fn indented(text: &str) -> String {
    let spaced = text.replace('(', "( ").replace(')', " ) ");
    read(&mut spaced.split_whitespace()).iter().map(|form| form.at(0) + "\n").collect()
}
