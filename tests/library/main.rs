//! The library against a naive matcher, and against its own symmetries. Each module is named for
//! the risk that it covers. Seeds are fixed; `VLG_TEST_ROUNDS=100` runs a hundred times as many.

mod support {
    pub mod expression;
    pub mod model;
    pub mod naive;
    pub mod packing;
    pub mod search;
    pub mod site;
}

mod block_seams;
mod damaged_input;
mod file_forms;
mod groups;
mod guide_libraries;
mod hostile_bytes;
mod indels;
mod large_patterns;
mod matrices;
mod matrix_files;
mod pattern_files;
mod pattern_spellings;
mod primers;
mod reports;
mod symmetries;
mod threads;
