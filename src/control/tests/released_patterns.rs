//! The patterns of the first release keep their look on a chip.

use super::*;

#[test]
fn they_show_what_they_showed() {
    let config = r#"
        bus = [{ name = "b", device = "sim" }]
        chip = [{ name = "a", bus = "b", model = "is3750" }, { name = "c", bus = "b", model = "is3752", address = 19, pixels = 90 }]
    "#;
    let sums = ["rainbow", "comet", "twinkle", "wipe", "pulse", "chase"].map(|pattern| {
        let mut venue = Venue::of(config);
        venue.command(json!({"type": "manual", "pattern": pattern}));
        venue.wait(3325);
        // Each level counts by its place, so that neither a shift nor another colour goes unseen.
        venue
            .picture(1)
            .iter()
            .zip(1..)
            .map(|(level, place)| u32::from(*level) * place)
            .sum::<u32>()
    });
    assert_eq!(sums, [4_536_405, 386_673, 414_845, 4_030_760, 1_026_090, 77_265]);
}
