/// Real firmware links these whichever driver it uses, so every program here does, and they drop out
/// of a flash figure.
const MEMORY_ROUTINES: [&str; 3] = ["memcpy", "memset", "memclr"];

fn main() {
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rustc-link-arg=-Tlink.x");
    // The no-panic check reads the call graph from the relocations. They take no flash.
    println!("cargo::rustc-link-arg=--emit-relocs");
    for routine in MEMORY_ROUTINES {
        for alignment in ["", "4", "8"] {
            println!("cargo::rustc-link-arg=--undefined=__aeabi_{routine}{alignment}");
        }
    }
}
