//! What it costs to compute each effect, apart from writing it.

use std::time::{Duration, Instant};

use lumabus::Config;

use crate::Result;
use crate::case::address_of;
use crate::content::CHIPS;

const FPS: u32 = 27;
const LENGTH: Duration = Duration::from_secs(8);

pub fn print_costs() -> Result<()> {
    let (mut text, mut parts) =
        (String::from("[[bus]]\nname = 'bus'\ndevice = 'sim'\n"), String::new());
    for chip in 0..CHIPS {
        let address = address_of(chip);
        text += &format!(
            "[[chip]]\nname = '{chip}'\nbus = 'bus'\nmodel = 'is3752'\naddress = {address}\n"
        );
        parts += &format!("{{ chip = '{chip}' }},");
    }
    text += &format!("[[zone]]\nname = 'line'\nparts = [{parts}]\n");
    text += &format!("[[zone]]\nname = 'plane'\nparts = [{parts}]\n");
    text += "grid = { width = 200, height = 150, zigzag = true }\n";
    let config: Config = text.parse()?;
    println!("Computing 30,000 LEDs at {FPS} fps, of a core\n{:28}   line  plane", "");
    let [line, plane] = ["line", "plane"].map(|zone| lumabus::bench::effects(&config, zone));
    for ((name, on_line), (_, on_plane)) in line.into_iter().zip(plane) {
        println!("{name:28}{:6.1}%{:6.1}%", 100.0 * load_of(on_line), 100.0 * load_of(on_plane));
    }
    Ok(())
}

fn load_of(compose: impl FnMut(Duration)) -> f64 {
    let times = (0..).map(|frame| Duration::from_secs(frame) / FPS);
    let start = Instant::now();
    times.take_while(|time| *time < LENGTH).for_each(compose);
    start.elapsed().div_duration_f64(LENGTH)
}
