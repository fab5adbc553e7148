//! The forms that the expander knows itself. The rest are macros in `(schemec syntax)`.

use super::form::Form;
use super::{Expander, Fallible};
use crate::diagnostic::Diagnostic;
use crate::symbol::Symbol;

macro_rules! keywords {
    ($($keyword:ident $name:literal $usage:literal)*) => {
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub(super) enum Keyword {
            $($keyword),*
        }

        impl Keyword {
            pub const ALL: &[Self] = &[$(Self::$keyword),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$keyword => $name),*
                }
            }

            /// The shape of a form, or the place of a keyword that is only part of one.
            pub fn usage(self) -> &'static str {
                match self {
                    $(Self::$keyword => $usage),*
                }
            }
        }
    };
}

keywords! {
    Begin "begin" "(begin expression ...), with at least one expression"
    CaseLambda "case-lambda" "(case-lambda (parameters body ...) ...)"
    CondExpand "cond-expand" "(cond-expand (requirement form ...) ...)"
    Define "define" "(define name expression) or (define (name parameter ...) body ...)"
    DefineRecordType "define-record-type"
        "(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)"
    DefineSyntax "define-syntax" "(define-syntax name (syntax-rules ...))"
    If "if" "(if test consequent [alternative])"
    Include "include" "(include \"file\" ...)"
    IncludeCi "include-ci" "(include-ci \"file\" ...)"
    Lambda "lambda" "(lambda parameters body ...)"
    LetSyntax "let-syntax" "(let-syntax ((name (syntax-rules ...)) ...) body ...)"
    Letrec "letrec" "(letrec ((name expression) ...) body ...)"
    LetrecStar "letrec*" "(letrec* ((name expression) ...) body ...)"
    LetrecSyntax "letrec-syntax" "(letrec-syntax ((name (syntax-rules ...)) ...) body ...)"
    Macroexpand "%macroexpand" "(macroexpand form)"
    Quasiquote "quasiquote" "(quasiquote template)"
    Quasisyntax "quasisyntax" "(quasisyntax template)"
    Quote "quote" "(quote datum)"
    Set "set!" "(set! name expression)"
    Syntax "syntax" "(syntax template)"
    SyntaxCase "syntax-case" "(syntax-case expression (literal ...) (pattern [fender] output) ...)"
    SyntaxError "syntax-error" "(syntax-error \"message\" form ...)"
    SyntaxRules "syntax-rules" "(syntax-rules [ellipsis] (literal ...) (pattern template) ...)"

    Arrow "=>" "after the test of a clause of `cond`, `case` or `guard`"
    Ellipsis "..." "after a part of a pattern or template of `syntax-rules`"
    Else "else" "at the start of the last clause of `cond`, `case` or `guard`"
    Underscore "_" "in a pattern of `syntax-rules`"
    Unquote "unquote" "inside `quasiquote`"
    UnquoteSplicing "unquote-splicing" "in a list or vector inside `quasiquote`"
    Unsyntax "unsyntax" "inside `quasisyntax`"
    UnsyntaxSplicing "unsyntax-splicing" "in a list or vector inside `quasisyntax`"

    EitherRecordType "%either-record-type" "(define-record-type ...), as R7RS or R6RS has it"
    R6rsRecordType "%r6rs-record-type" "(define-record-type name clause ...)"
    Features "%features" "(%features)"
    Interpreted "%interpreted" "(%interpreted (lambda ...))"
    LinkedLibraries "%linked-libraries" "(%linked-libraries)"
    OpenCoded "%open-coded" "(%open-coded (lambda ...))"
    Parameter "%parameter" "(%parameter (lambda ...))"
    Position "%position" "(%position)"
    R6rsQuasiquote "%r6rs-quasiquote" "(quasiquote template)"
    SplicingLetSyntax "%r6rs-let-syntax" "(let-syntax ((name transformer) ...) form ...)"
    SplicingLetrecSyntax "%r6rs-letrec-syntax" "(letrec-syntax ((name transformer) ...) form ...)"
    TailCalling "%tail-calling" "(%tail-calling (lambda ...))"
    Unspecified "%unspecified" "(%unspecified)"
}

impl Keyword {
    pub fn named(symbol: Symbol) -> Option<Self> {
        Self::ALL.iter().copied().find(|keyword| keyword.name() == symbol.as_str())
    }

    /// The name under which users import it.
    fn written_name(self) -> &'static str {
        let head = self.usage().strip_prefix('(').and_then(|it| it.split([' ', ')']).next());
        head.unwrap_or(self.name())
    }

    pub fn is_auxiliary(self) -> bool {
        !self.usage().starts_with('(')
    }
}

impl Expander<'_> {
    /// The error for a wrong use of `keyword` in `form`.
    pub(super) fn malformed(&self, form: Form, keyword: Keyword) -> Diagnostic {
        let (name, usage) = (keyword.written_name(), keyword.usage());
        if keyword.is_auxiliary() {
            self.error(form, format!("misplaced `{name}`")).with_note(format!("it belongs {usage}"))
        } else {
            self.error(form, format!("malformed `{name}`")).with_note(format!("expected {usage}"))
        }
    }

    pub(super) fn operands(&self, form: Form, keyword: Keyword) -> Fallible<Vec<Form>> {
        self.forms.operands(form).ok_or_else(|| self.malformed(form, keyword))
    }

    pub(super) fn exactly<const N: usize>(
        &self,
        form: Form,
        keyword: Keyword,
    ) -> Fallible<[Form; N]> {
        self.operands(form, keyword)?.try_into().map_err(|_| self.malformed(form, keyword))
    }

    /// The first operand of `form`, and the list of the others.
    pub(super) fn first_and_rest(&self, form: Form, keyword: Keyword) -> Fallible<(Form, Form)> {
        let operands = self.forms.pair(form).and_then(|(_, operands)| self.forms.pair(operands));
        operands.ok_or_else(|| self.malformed(form, keyword))
    }
}
