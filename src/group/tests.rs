use super::*;
use crate::input::presentation as read;

#[test]
fn genus_two_has_cannons_sphere_sizes() {
    let presentation = read::from_text("<a,b,c,d | [a,b][c,d]>").unwrap();
    let found = find(&presentation, 1, &Budget::default(), &Progress::hidden()).unwrap();
    assert!(growth::sphere_sizes(&found[0].graph).take(6).eq([1, 8, 56, 392, 2736, 19096]));
}
