//! Bounds ρ for a presented group, and checks the certificate as a referee would.
//!
//! Run it with `cargo run --release --example triangle_group`.

use rhocert::{Options, Subject, check, enclose};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let group = Subject::presentation("<a, b | a^2, b^3, (a*b)^7>")?;
    let mut options = Options::default();
    options.width = 1e-6;
    let enclosure = enclose(&group, &options)?;
    if let Some(reason) = &enclosure.shortfall {
        eprintln!("the interval is wider than was asked: {reason}");
    }

    // These bytes are all that the referee needs.
    let certificate: &[u8] = enclosure.certified.certificate();
    print!("{}", check::verify(certificate)?);
    Ok(())
}
