//! Syntax objects, as `(schemec macros objects)` lays them out, to the expander's forms and back.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use schemec_syntax::datum::{Datum, DatumId};
use schemec_syntax::session::{Anchor, Name, Session};
use schemec_syntax::source::Span;
use schemec_syntax::symbol::Symbol;

use super::objects::Objects;
use super::server::ask_with;
use crate::datum;
use crate::print::{Style, abridged};
use crate::value::{Value, View};

/// What an anchor keeps alive, as a guess for pacing the collector.
const ANCHOR_BYTES: usize = 256;

/// The most characters of an object that a message shows.
const SHOWN_CHARS: usize = 100;

pub fn anchor_handle(anchor: Anchor) -> Value {
    Value::handle(anchor, ANCHOR_BYTES)
}

/// The fields of a syntax object.
#[derive(Clone, Copy)]
struct SyntaxObject<'a> {
    datum: Value,
    /// Whether the object is `place` itself, and not another datum in its context.
    is_original: bool,
    /// A temporary has none, nor does an identifier that compiled code made.
    place: Option<(DatumId, &'a Anchor)>,
}

impl<'a> SyntaxObject<'a> {
    fn of(record: Value) -> Option<Self> {
        let &[datum, is_original, form, anchor] = record.as_record()?.1 else { return None };
        let anchor = anchor.as_pair().and_then(|(handle, _)| handle.as_handle::<Anchor>());
        let place = form.as_index().map(DatumId::new).zip(anchor);
        Some(Self { datum, is_original: is_original.is_true(), place })
    }

    /// An identifier that has been opened, and that has a place.
    fn name(record: Value) -> Name<'a> {
        let object = Self::of(record).expect("a syntax object");
        let (like, anchor) = object.place.expect("an anchored identifier");
        Name { symbol: Symbol::new(object.datum.as_symbol().expect("a name")), like, anchor }
    }
}

/// The position of a syntax object. Any other value has none.
pub fn span_of(session: &Session, object: Value) -> Option<Span> {
    Some(session.span_of(SyntaxObject::of(object)?.place?.0))
}

/// Makes the values of forms. Whatever part of one came from the program is that very object.
pub struct Constants<'c> {
    session: &'c Session<'c>,
    objects: &'c Objects,
    made: FxHashMap<DatumId, Value>,
}

impl<'c> Constants<'c> {
    pub fn new(session: &'c Session<'c>, objects: &'c Objects) -> Self {
        Self { session, objects, made: FxHashMap::default() }
    }

    pub fn value(&mut self, root: DatumId) -> Value {
        let Self { session, objects, made } = self;
        let mut unfilled = Vec::new();
        let mut value = |id, unfilled: &mut Vec<_>| match session.host_index(id) {
            Some(index) => objects.value_at(index),
            None => *made.entry(id).or_insert_with(|| {
                let shell = datum::shell(session.datum(id));
                unfilled.push((shell, id));
                shell
            }),
        };
        let root = value(root, &mut unfilled);
        while let Some((shell, id)) = unfilled.pop() {
            // SAFETY: the shell was made above, from that datum.
            unsafe { datum::fill(shell, session.datum(id), |part| value(part, &mut unfilled)) };
        }
        root
    }
}

/// Where a part of a transformer's output lies.
#[derive(Clone, Copy)]
struct Surroundings<'a> {
    /// The innermost syntax object around the part, whose context its symbols take.
    wrapper: Option<SyntaxObject<'a>>,
    span: Span,
}

struct Output<'a, 's> {
    session: &'a mut Session<'s>,
    objects: &'a Objects,
    syntax_type: Value,
    made: FxHashMap<(Value, Option<DatumId>), DatumId>,
    unfilled: Vec<(DatumId, Value, Surroundings<'a>)>,
}

/// The form for the output of the running macro, which `sealed` has as the datum of a syntax object.
pub fn output(session: &mut Session, objects: &Objects, sealed: Value) -> Result<DatumId, String> {
    let (syntax_type, fields) = sealed.as_record().expect("a syntax object");
    let span = session.macro_span().ok_or("no macro is running")?;
    let mut output =
        Output { session, objects, syntax_type, made: FxHashMap::default(), unfilled: Vec::new() };
    let root = output.form(fields[0], Surroundings { wrapper: None, span })?;
    while let Some((form, value, around)) = output.unfilled.pop() {
        let mut part = |&part: &Value| output.form(part, around);
        let datum = match value.as_pair() {
            Some((car, cdr)) => Datum::Pair(part(&car)?, part(&cdr)?),
            None => Datum::Vector(
                value.as_vector().expect("a vector").iter().map(part).collect::<Result<_, _>>()?,
            ),
        };
        output.session.fill_output(form, datum);
    }
    Ok(root)
}

impl<'a> Output<'a, '_> {
    fn syntax_object(&self, value: Value) -> Option<SyntaxObject<'a>> {
        value
            .as_record()
            .filter(|&(kind, _)| kind == self.syntax_type)
            .and_then(|_| SyntaxObject::of(value))
    }

    /// A list that a transformer made has no position but that of the list which its head came from.
    fn span_from(&self, object: Option<SyntaxObject>) -> Option<Span> {
        self.session.span_of_list_at(object?.place?.0)
    }

    fn form(&mut self, mut value: Value, mut around: Surroundings<'a>) -> Result<DatumId, String> {
        while let Some(object) = self.syntax_object(value) {
            if let (true, Some((form, anchor))) = (object.is_original, object.place) {
                return Ok(self.session.output_form(form, anchor));
            }
            around = Surroundings {
                wrapper: Some(object),
                span: self.span_from(Some(object)).unwrap_or(around.span),
            };
            value = object.datum;
        }
        let place = around.wrapper.and_then(|wrapper| wrapper.place);
        let datum = match (value.view(), place) {
            (View::Symbol(name), Some((like, anchor))) => {
                return Ok(self.session.output_name(Name {
                    symbol: Symbol::new(name),
                    like,
                    anchor,
                }));
            }
            (View::Symbol(name), None) if around.wrapper.is_none() => {
                return Err(format!(
                    "its output has the symbol `{name}`, where an identifier such as #'{name} belongs"
                ));
            }
            (View::Pair(..) | View::Vector(_), _) => {
                let head = value.as_pair().and_then(|(head, _)| self.syntax_object(head));
                around.span = self.span_from(head).unwrap_or(around.span);
                return Ok(*self.made.entry((value, place.map(|(like, _)| like))).or_insert_with(
                    || {
                        let form = self.session.add_output(Datum::Null, around.span);
                        self.unfilled.push((form, value, around));
                        form
                    },
                ));
            }
            _ => self.objects.convert(value),
        };
        let is_opaque = datum == Datum::Unspecified && value != Value::UNSPECIFIED;
        // Under `eval`, an object that has an identity stays that very object.
        if (is_opaque || matches!(datum, Datum::String(_) | Datum::Bytevector(_)))
            && let Some(form) = self.session.output_object(self.objects.id_of(value))
        {
            return Ok(form);
        }
        if is_opaque {
            let shown = abridged(value, Style::Write, SHOWN_CHARS);
            return Err(format!("its output has {shown}, which cannot be compiled into a program"));
        }
        Ok(self.session.add_output(datum, around.span))
    }
}

/// Answers the requests that the head of `(schemec macros objects)` lists.
#[unsafe(no_mangle)]
extern "C" fn schemec_examine_syntax(
    request: Value,
    first: Value,
    second: Value,
    cells: Value,
) -> Value {
    ask_with(Value::FALSE, cells, move |session, _, objects| {
        let form = || SyntaxObject::of(first).and_then(|it| it.place).expect("a syntax object").0;
        let names = || [first, second].map(SyntaxObject::name);
        let number = |form: &DatumId| Value::index(form.index());
        let placed = |(form, anchor)| Value::cons(number(&form), anchor_handle(anchor));
        session.with_host(objects.clone(), |session| {
            match request.as_symbol().expect("a request") {
                "open" => match session.datum(form()) {
                    Datum::Pair(car, cdr) => Value::cons(number(car), number(cdr)),
                    Datum::Vector(elements) => {
                        Value::vector(&Vec::from_iter(elements.iter().map(number)))
                    }
                    _ => Constants::new(session, objects).value(form()),
                },
                "strip" => Constants::new(session, objects).value(form()),
                "same-meaning?" => Value::boolean(session.mean_the_same(names())),
                "same-binder?" => Value::boolean(session.bind_the_same(names())),
                "definition-site" => session.definition_site().map_or(Value::FALSE, placed),
                _ => {
                    let expansion = output(session, objects, first)
                        .and_then(|it| session.expand_for_transformer(it));
                    expansion.map_or_else(|message| Value::string(&message), placed)
                }
            }
        })
    })
}
