//! Which analysis to run, as `--analysis NAME[,KEY=VALUE]...` spells it.

use std::fmt;
use std::str::FromStr;

/// How many times a location may change before its contents escape. `None` is no limit.
pub type Dial = Option<u32>;

/// A limit on steps. `None` is the analysis's own default.
pub type Budget = Option<u64>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spec {
    None,
    ZeroCfa { dial: Dial },
    KCfa { k: u32, dial: Dial, closures: Closures, budget: Budget },
    CallGraph { dial: Dial },
    Adaptive { budget: Budget },
    KanamoriWeise { semantics: Semantics, fixpoint: Fixpoint, budget: Budget },
    Gamma { k: u32, gc: bool, widen: Widening, budget: Budget },
}

/// Defines an enum whose variants have names on the command line.
macro_rules! named {
    ($(#[$doc:meta])* $type:ident { $($(#[$variant_doc:meta])* $variant:ident $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $type {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $type {
            pub const NAMES: &[(&str, Self)] = &[$(($name, Self::$variant)),*];
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Self::$variant => $name,)* })
            }
        }
    };
}

named! {
    /// How one of the analyzers of Kanamori and Weise keeps variables.
    Semantics {
        Basic "basic",
        Stack "stack",
        Contour "contour",
        Combined "combined",
    }
}

named! {
    /// What `kcfa` knows of a closure when it is called.
    Closures {
        /// A call merges the closures of one procedure, which makes the analysis m-CFA.
        Flat "flat",
        /// A closure keeps the contexts of the procedures around it, as in Shivers's k-CFA.
        Linked "linked",
    }
}

named! {
    Fixpoint {
        Worklist "worklist",
        Memo "memo",
    }
}

named! {
    /// Which states of ΓCFA share one store.
    Widening {
        None "none",
        Point "point",
        Context "context",
        Program "program",
    }
}

const VARIETY: [&str; 21] = [
    "0cfa",
    "0cfa,dial=0",
    "kcfa,k=1",
    "kcfa,k=2",
    "kcfa,k=2,dial=3",
    "kcfa,k=1,closures=linked",
    "callgraph",
    "adaptive",
    "basic",
    "basic,fixpoint=memo",
    "stack",
    "stack,fixpoint=memo",
    "contour",
    "contour,fixpoint=memo",
    "combined",
    "combined,fixpoint=memo",
    "gamma",
    "gamma,gc=off",
    "gamma,widen=none",
    "gamma,k=1,widen=point",
    "gamma,widen=program",
];

impl Spec {
    /// The analysis of `-O1` finds only what lexical scope shows.
    pub const QUICK: Self = Self::ZeroCfa { dial: Some(0) };
    pub const ZERO_CFA: Self = Self::ZeroCfa { dial: None };
    /// The analysis of `-O2` adds contexts where they pay.
    pub const BEST: Self = Self::Adaptive { budget: None };

    /// Lists each analysis, and each way in which it can work, for tests and comparisons. Those
    /// that can be exponential get a budget: `budget` in the explorer, and ten times as much for
    /// linked closures, whose steps are cheaper.
    pub fn variety(budget: u64) -> impl Iterator<Item = (&'static str, Self)> {
        VARIETY.into_iter().map(move |name| {
            let mut spec = name.parse().expect("the list is well formed");
            match &mut spec {
                Self::KanamoriWeise { budget: own, .. } | Self::Gamma { budget: own, .. } => {
                    *own = Some(budget);
                }
                Self::KCfa { closures: Closures::Linked, budget: own, .. } => {
                    *own = Some(10 * budget);
                }
                _ => {}
            }
            (name, spec)
        })
    }

    fn with_defaults(name: &str) -> Result<Self, String> {
        Ok(match name {
            "none" => Self::None,
            "0cfa" => Self::ZERO_CFA,
            "kcfa" => Self::KCfa { k: 1, dial: None, closures: Closures::Flat, budget: None },
            "callgraph" => Self::CallGraph { dial: None },
            "adaptive" => Self::Adaptive { budget: None },
            "gamma" => Self::Gamma { k: 0, gc: true, widen: Widening::Context, budget: None },
            _ => {
                let semantics = choice(Semantics::NAMES, name).map_err(|_| {
                    format!(
                        "there is no analysis `{name}`: expected none, 0cfa, kcfa, callgraph, \
                         adaptive, basic, stack, contour, combined or gamma"
                    )
                })?;
                Self::KanamoriWeise { semantics, fixpoint: Fixpoint::Worklist, budget: None }
            }
        })
    }

    fn keys(self) -> &'static str {
        match self {
            Self::None => "no keys",
            Self::ZeroCfa { .. } | Self::CallGraph { .. } => "only dial",
            Self::KCfa { .. } => "k, dial, closures and budget",
            Self::Adaptive { .. } => "only budget",
            Self::KanamoriWeise { .. } => "fixpoint and budget",
            Self::Gamma { .. } => "k, gc, widen and budget",
        }
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        use Spec::{Adaptive, CallGraph, Gamma, KCfa, KanamoriWeise, ZeroCfa};
        match (key, &mut *self) {
            ("dial", ZeroCfa { dial } | KCfa { dial, .. } | CallGraph { dial }) => {
                *dial = match value {
                    "inf" => None,
                    _ => Some(count(value).map_err(|expected| format!("{expected} or inf"))?),
                }
            }
            ("k", KCfa { k, .. } | Gamma { k, .. }) => *k = count(value)?,
            (
                "budget",
                KCfa { budget, .. }
                | Adaptive { budget }
                | KanamoriWeise { budget, .. }
                | Gamma { budget, .. },
            ) => *budget = Some(count(value)?),
            ("closures", KCfa { closures, .. }) => *closures = choice(Closures::NAMES, value)?,
            ("fixpoint", KanamoriWeise { fixpoint, .. }) => {
                *fixpoint = choice(Fixpoint::NAMES, value)?;
            }
            ("gc", Gamma { gc, .. }) => *gc = choice(&[("on", true), ("off", false)], value)?,
            ("widen", Gamma { widen, .. }) => *widen = choice(Widening::NAMES, value)?,
            _ => return Err(format!("this analysis takes {}", self.keys())),
        }
        Ok(())
    }
}

fn count<T: FromStr>(value: &str) -> Result<T, String> {
    value.parse().map_err(|_| "expected a whole number".to_owned())
}

fn choice<T: Copy>(choices: &[(&str, T)], value: &str) -> Result<T, String> {
    let chosen = choices.iter().find(|(name, _)| *name == value);
    chosen.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        format!("expected one of {}", names.join(", "))
    })
}

impl FromStr for Spec {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut parts = text.split(',');
        let mut spec = Self::with_defaults(parts.next().unwrap_or_default())?;
        for setting in parts {
            let (key, value) =
                setting.split_once('=').ok_or_else(|| format!("`{setting}` is not KEY=VALUE"))?;
            spec.set(key, value).map_err(|problem| format!("`{setting}`: {problem}"))?;
        }
        Ok(spec)
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limit = |key: &str, value: Option<u64>| {
            value.map(|value| format!(",{key}={value}")).unwrap_or_default()
        };
        let dial = |dial: Dial| limit("dial", dial.map(u64::from));
        match *self {
            Self::None => write!(f, "none"),
            Self::ZeroCfa { dial: turns } => write!(f, "0cfa{}", dial(turns)),
            Self::KCfa { k, dial: turns, closures, budget } => {
                let closures = if closures == Closures::Linked { ",closures=linked" } else { "" };
                write!(f, "kcfa,k={k}{}{closures}{}", dial(turns), limit("budget", budget))
            }
            Self::CallGraph { dial: turns } => write!(f, "callgraph{}", dial(turns)),
            Self::Adaptive { budget } => write!(f, "adaptive{}", limit("budget", budget)),
            Self::KanamoriWeise { semantics, fixpoint, budget } => {
                write!(f, "{semantics},fixpoint={fixpoint}{}", limit("budget", budget))
            }
            Self::Gamma { k, gc, widen, budget } => {
                let gc = if gc { "on" } else { "off" };
                write!(f, "gamma,k={k},gc={gc},widen={widen}{}", limit("budget", budget))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_round_trips() {
        for text in [
            "none",
            "0cfa",
            "0cfa,dial=0",
            "kcfa,k=2,dial=3",
            "kcfa,k=1,dial=3,closures=linked,budget=7",
            "callgraph",
            "adaptive,budget=10",
            "contour,fixpoint=memo",
            "gamma,k=1,gc=off,widen=point,budget=5",
        ] {
            assert_eq!(text.parse::<Spec>().unwrap().to_string(), text);
        }
        assert_eq!("0cfa,dial=inf".parse(), Ok(Spec::ZERO_CFA));
        assert_eq!("kcfa,closures=flat".parse::<Spec>().unwrap().to_string(), "kcfa,k=1");
    }

    #[test]
    fn mistakes_are_explained() {
        for (text, message) in [
            ("1cfa", "there is no analysis `1cfa`"),
            ("0cfa,k=1", "`k=1`: this analysis takes only dial"),
            ("kcfa,k=-1", "`k=-1`: expected a whole number"),
            ("0cfa,dial=x", "`dial=x`: expected a whole number or inf"),
            ("kcfa,closures=x", "`closures=x`: expected one of flat, linked"),
            ("gamma,gc", "`gc` is not KEY=VALUE"),
            ("stack,fixpoint=x", "`fixpoint=x`: expected one of worklist, memo"),
        ] {
            let error = text.parse::<Spec>().unwrap_err();
            assert!(error.starts_with(message), "{error}");
        }
    }
}
