//! The start of a compiled program.

use std::ffi::c_char;

use schemec_abi::call::COUNTS_FILE_VARIABLE;
use schemec_abi::image::Image;

use crate::memory::allowance::{self, Allowance};
use crate::memory::{MIB, budget};
use crate::settings::Settings;
use crate::{arguments, heap, image, port, process, stack};

/// The address space that the executable, the young region and the old space's reserve take.
const FIXED_ADDRESS_SPACE: usize = 128 * MIB;

/// See [`schemec_abi::call::entry::START`].
#[unsafe(no_mangle)]
unsafe extern "C" fn schemec_start(
    argc: i32,
    argv: *const *const c_char,
    image: &'static Image,
) -> ! {
    // SAFETY: `argc` and `argv` are the arguments of `main`.
    process::RAW_ARGUMENTS.set(unsafe { std::slice::from_raw_parts(argv, argc as usize) });
    std::panic::set_hook(Box::new(|panic| {
        process::fail(format_args!("a fault in the runtime, which {panic}"))
    }));
    port::reserve_standard_descriptors();
    image::install(image);
    arguments::reserve(image.argument_words);
    if image.counters.length > 0 {
        process::at_exit(write_counters);
    }
    let settings = Settings::from_environment();
    let allowance = Allowance::find();
    budget::open(allowance, &settings);
    // Under a cap, the remaining quarter is left for Rust's allocator.
    let quarter = allowance::address_space_cap().saturating_sub(FIXED_ADDRESS_SPACE) / 4;
    heap::initialize(&settings, allowance.bytes, 2 * quarter);
    let stack_bytes = settings.stack_limit.unwrap_or(stack::DEFAULT_LIMIT.min(allowance.bytes));
    // SAFETY: the image is installed, and the heap set up.
    unsafe { stack::run(image.main, stack_bytes, quarter) }
}

fn write_counters() {
    let Some(path) = std::env::var_os(COUNTS_FILE_VARIABLE) else { return };
    let counters = image::table(|image| &image.counters);
    let bytes: Vec<u8> = counters.iter().flat_map(|count| count.to_le_bytes()).collect();
    if let Err(error) = std::fs::write(&path, bytes) {
        process::fail(format_args!("cannot write the counts to {}: {error}", path.display()));
    }
}
