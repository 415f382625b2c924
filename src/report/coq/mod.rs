//! Coq source that proves the claim of a certificate.
