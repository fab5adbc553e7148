//! Strings, symbols, ports and the process.

super::functions! {
    { "equal?" (ANY, ANY) -> ? [READS] ComparesDeeply }
}
