//! What a certificate claims, and what an accepted one has proved.

use std::fmt;

use serde::Serialize;

use super::decimal::Decimal;
use super::error::Result;
use super::reader::Reader;

/// The bounds on ρ that a certificate states before its evidence.
pub(crate) struct Claim {
    pub lower: Decimal,
    pub upper: Option<Decimal>,
}

impl Claim {
    pub fn read(reader: &mut Reader) -> Result<Self> {
        reader.keyword("lower")?;
        let lower = reader.decimal()?;
        reader.keyword("upper")?;
        let upper = match reader.word()?.as_str() {
            "none" => None,
            word => Some(Decimal::parse(word).ok_or_else(|| reader.unexpected("a decimal or `none`"))?),
        };
        Ok(Self { lower, upper })
    }
}

/// What a claim, once proved, is about.
pub(crate) struct Proved {
    /// The group or graph, as a noun phrase.
    pub subject: String,
    /// The set S of the walk's steps, where the subject is a group.
    pub generators: Vec<String>,
    pub degree: u64,
    pub types: u64,
    pub assumes: Vec<String>,
}

/// What an accepted certificate proves. It prints as a statement in words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// A decimal that is at most ρ.
    pub lower: String,
    /// A decimal that is at least ρ, if the certificate gives one.
    pub upper: Option<String>,
    /// `lower` times the degree: at most the norm of the adjacency operator.
    pub norm_lower: String,
    /// `upper` times the degree: at least the norm of the adjacency operator.
    pub norm_upper: Option<String>,
    /// The group or graph that is walked on.
    pub subject: String,
    /// The set S of the walk's steps; empty unless the subject is a group.
    pub generators: Vec<String>,
    /// The number of neighbours of a vertex.
    pub degree: u64,
    /// The number of types or states in the certificate.
    pub types: u64,
    /// What the claim takes on trust.
    pub assumes: Vec<String>,
    /// The kind of certificate, as named in the format's specification.
    pub kind: String,
    /// The SHA-256 of the certificate's bytes, in hexadecimal.
    pub sha256: String,
}

impl Verdict {
    pub(crate) fn new(kind: String, claim: Claim, proved: Proved, sha256: String) -> Self {
        let norm = |bound: &Decimal| bound.times(proved.degree).to_string();
        Self {
            lower: claim.lower.to_string(),
            upper: claim.upper.as_ref().map(Decimal::to_string),
            norm_lower: norm(&claim.lower),
            norm_upper: claim.upper.as_ref().map(norm),
            subject: proved.subject,
            generators: proved.generators,
            degree: proved.degree,
            types: proved.types,
            assumes: proved.assumes,
            kind,
            sha256,
        }
    }
}

fn inequality(lower: &str, quantity: &str, upper: Option<&str>) -> String {
    match upper {
        None => format!("{quantity} ≥ {lower}"),
        Some(upper) if upper == lower => format!("{quantity} = {lower}"),
        Some(upper) => format!("{lower} ≤ {quantity} ≤ {upper}"),
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut line = |label: &str, text: &str| writeln!(f, "{label:<15} {text}");
        line("Proved", &inequality(&self.lower, "ρ", self.upper.as_deref()))?;
        line("  for", &format!("the simple random walk on {}", self.subject))?;
        if !self.generators.is_empty() {
            line("  with steps", &format!("S = {{{}}}", self.generators.join(", ")))?;
        }
        let norm = format!("{}ρ", self.degree);
        line("Adjacency norm", &inequality(&self.norm_lower, &norm, self.norm_upper.as_deref()))?;
        if self.assumes.is_empty() {
            line("Assumes", "nothing")?;
        }
        for assumption in &self.assumes {
            line("Assumes", assumption)?;
        }
        line(if self.kind == "enclosure" { "States" } else { "Types" }, &self.types.to_string())?;
        line("SHA-256", &self.sha256)
    }
}
