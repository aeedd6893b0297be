use super::*;
use crate::config::settings::Grid;

/// Row by row, each cell's pixel counted from 1, or 0.
fn drawn(shape: &Shape) -> Vec<Vec<usize>> {
    let mut cells = vec![0; shape.cells];
    (0..shape.pixels).for_each(|pixel| {
        shape.cell_of(pixel).into_iter().for_each(|cell| cells[cell] = pixel + 1)
    });
    cells.chunks(shape.width).map(<[_]>::to_vec).collect()
}

fn shape(file: &str) -> Shape {
    Layout::read(file.as_bytes()).and_then(|layout| layout.shape(None)).unwrap()
}

fn refusal(file: impl AsRef<[u8]>) -> String {
    Layout::read(file.as_ref()).and_then(|layout| layout.shape(None)).unwrap_err().cause
}

fn grid(keys: serde_json::Value) -> Vec<Vec<usize>> {
    let grid: Grid = serde_json::from_value(keys).unwrap();
    drawn(&grid.shape(&Field::default(), &mut Faults::default()).unwrap())
}

fn places(shape: &Shape) -> Vec<[i32; 2]> {
    let (width, height) = ((shape.width - 1).max(1) as f32, (shape.height - 1).max(1) as f32);
    let in_halves =
        |[x, y]: [f32; 2]| [(2.0 * x / width).round() as i32, (2.0 * y / height).round() as i32];
    (0..shape.pixels).map(|pixel| in_halves(shape.place_of(pixel).unwrap())).collect()
}

#[test]
fn a_grid_starts_in_any_corner_along_rows_or_columns() {
    for (start, runs, zigzag, expected) in [
        ("top-left", "rows", false, [[1, 2, 3], [4, 5, 6]]),
        ("top-left", "rows", true, [[1, 2, 3], [6, 5, 4]]),
        ("top-right", "rows", true, [[3, 2, 1], [4, 5, 6]]),
        ("bottom-left", "rows", true, [[6, 5, 4], [1, 2, 3]]),
        ("bottom-right", "rows", false, [[6, 5, 4], [3, 2, 1]]),
        ("top-left", "columns", false, [[1, 3, 5], [2, 4, 6]]),
        ("bottom-left", "columns", true, [[2, 3, 6], [1, 4, 5]]),
        ("top-right", "columns", true, [[5, 4, 1], [6, 3, 2]]),
    ] {
        let keys = serde_json::json!({"width": 3, "height": 2, "start": start, "runs": runs, "zigzag": zigzag});
        assert_eq!(grid(keys), expected, "{start} {runs} {zigzag}");
    }
}

#[test]
fn a_wall_is_wired_panel_by_panel() {
    let panels =
        serde_json::json!({"across": 2, "down": 2, "start": "bottom-left", "zigzag": true});
    assert_eq!(
        grid(serde_json::json!({"width": 4, "height": 4, "zigzag": true, "panels": panels})),
        [[13, 14, 9, 10], [16, 15, 12, 11], [1, 2, 5, 6], [4, 3, 8, 7]]
    );
}

#[test]
fn a_custom_model_is_read_in_the_old_the_compressed_and_the_2026_form() {
    for file in [
        r#"<?xml version="1.0"?><custommodel name="a" parm1="3" parm2="2" CustomModel="2,,4;0,1,-1"><subModel name="b"/></custommodel>"#,
        r#"<custommodel CustomWidth="3" CustomHeight="2" CustomModel="9" CustomModelCompressed="2,0,0;4,0,2;1,1,1"/>"#,
        r#"<models type="exported"><model DisplayAs="Custom" name="R & B" CustomWidth="3" CustomHeight="2" CustomModelCompressed="1,1,1,0;2,0,0,0;4,0,2,0;"/></models>"#,
    ] {
        let shape = shape(file);
        assert_eq!(
            (drawn(&shape), shape.pixels, shape.place_of(2)),
            (vec![vec![2, 0, 4], vec![0, 1, 0]], 4, None)
        );
    }
}

#[test]
fn layers_follow_each_other_and_a_repeated_node_has_its_first_cell() {
    let shape = shape(r#"<custommodel parm1="2" parm2="1" Depth="2" CustomModel="1,2|3,1"/>"#);
    assert_eq!(
        (drawn(&shape), shape.place_of(2)),
        (vec![vec![1, 2], vec![3, 0]], Some([0.0, 0.0]))
    );
}

#[test]
fn matrices_and_trees_are_wired_as_xlights_wires_them() {
    let old = r#"matrixmodel parm1="1" parm2="6" parm3="2""#;
    for (element, expected) in [
        (format!(r#"{old} DisplayAs="Horiz Matrix""#), vec![vec![6, 5, 4], vec![1, 2, 3]]),
        (format!(r#"{old} DisplayAs="Horiz Matrix" Dir="R" StartSide="T""#), vec![vec![3, 2, 1], vec![4, 5, 6]]),
        (format!(r#"{old} DisplayAs="Vert Matrix""#), vec![vec![3, 4], vec![2, 5], vec![1, 6]]),
        (format!(r#"{old} NoZig="true""#), vec![vec![4, 5, 6], vec![1, 2, 3]]),
        (r#"matrixmodel parm1="1" parm2="5" parm3="1" AlternateNodes="true""#.into(), vec![vec![1, 5, 2, 4, 3]]),
        // The zigzag starts over with each string, and a node that is left over has no strand.
        (
            r#"matrixmodel DisplayAs="Matrix" Vertical="true" NumStrings="2" NodesPerString="7" StrandsPerString="3""#.into(),
            vec![vec![2, 3, 6, 8, 9, 12], vec![1, 4, 5, 7, 10, 11]],
        ),
        (r#"treemodel DisplayAs="Tree 360" parm1="2" parm2="2" parm3="1""#.into(), vec![vec![2, 4], vec![1, 3]]),
        (r#"treemodel parm1="3" parm2="1" parm3="1" exportFirstStrand="2""#.into(), vec![vec![3, 1, 2]]),
        (r#"treemodel DisplayAs="Tree" StrandDir="Horizontal" NumStrings="2" NodesPerString="2""#.into(), vec![vec![3, 4], vec![1, 2]]),
    ] {
        assert_eq!(drawn(&shape(&format!("<{element}/>"))), expected, "{element}");
    }
}

#[test]
fn one_model_is_taken_by_name_from_a_show_folders_file() {
    let file = r#"<xrgb><models>
        <model name="Arch" DisplayAs="Arches"/>
        <model name="Star &amp; moon" DisplayAs="Custom" CustomModel="2,1"><subModel name="x"/></model>
    </models><modelGroups><model name="Ghost"/></modelGroups></xrgb>"#;
    let layout = Layout::read(file.as_bytes()).unwrap();
    assert_eq!(drawn(&layout.shape(Some("Star & moon")).unwrap()), [[2, 1]]);
    let fault = |model| layout.shape(model).unwrap_err();
    assert!(
        fault(Some("Arch")).cause.contains(r#"kind "Arches""#)
            && fault(None).remedy.contains("Arch, Star & moon")
    );
    assert!(
        fault(Some("Star and moon")).remedy.contains("did you mean")
            && fault(Some("Ghost")).cause.contains("no model")
    );
}

#[test]
fn a_ledmap_gives_each_cell_its_led() {
    assert_eq!(
        drawn(&shape("{\"n\": \"a\", \"map\" :\n[2, -1, 0, 1], \"width\": 2}")),
        [[3, 0], [1, 2]]
    );
    assert_eq!(drawn(&shape(r#"{"map": [1, 0, 2]}"#)), [[2, 1, 3]]);
    assert_eq!(drawn(&shape(r#"{"map": [1, 0], "width": 2, "height": 2}"#)), [[2, 1], [3, 4]]);
    assert_eq!(drawn(&shape(r#"{"map": [1, 65535, 0]}"#)), [[2, 0, 1]]);
    assert_eq!(drawn(&shape(r#"{"map": [0, 0, 2]}"#)), [[0, 1, 3]]);
}

#[test]
fn points_are_read_however_a_spreadsheet_writes_them() {
    for file in [
        "[[0, 0], [2.5, 0], [5e0, 5]]",
        "[[0, 0, 3], [2.5, 0, 1], [5, 5, 2]]",
        "0,0\n2.5,0\n5,5",
        "\u{feff}0,0,,\r\n\r\n2.5,0,,\r\n5,5,,\r\n,,,\r\n",
        "sep=;\nLights 2026\nx;y\n0;0\n2,5;0\n5;5\n",
        "\"0\",\"0\"\n\"2,5\",\"0\"\n\"5\",\"5\"\n",
        "index\tY (mm)\tX (mm)\n1\t−5\t0\n2\t−5\t2.5\n3\t0\t5\n",
        "# measured\n0  0\n2.5 0\n5 5\n",
        "0,0,7\n2.5,0,7\n5,5,7\n",
        "0,0,7.1\n2.5,0,7\n5,5,7.05\n",
        "[[0, 0.1, 0], [2.5, 0, 0], [5, 0, 5]]",
        "led,row,col\n1,0,0\n2,0,2.5\n3,5,5\n",
        "0,9,5\n2.5,1,5\n5,4,0\n",
        "Id,PosX,PosY\n10,0,0\n20,2.5,0\n30,5,5\n",
        "led,xpos,ypos\n3,5,5\n1,0,0\n2,2.5,0\n",
        "#,x,y\n1,0,0\n#,9,9\n2,2.5,0\n3,5,5\n",
        "x,y,z\n0,0,\n2.5,0,\n5,5,\n",
        "0,0,7.4\n2.5,0,7\n5,5,7\n",
        "[ // in [m]\n[0, 0], // first\n[.25, 0,],\n[.5, 0.5],\n]",
    ] {
        assert_eq!(places(&shape(file)), [[0, 0], [1, 0], [2, 2]], "{file}");
    }
    let utf16 =
        Vec::from_iter("\u{feff}0\t0\r\n1\t1\r\n".encode_utf16().flat_map(u16::to_le_bytes));
    assert!(Layout::read(&utf16).is_ok());
    assert!(refusal("1,0,0\n2,5,0\n3,5,5\n4,0,5").contains("counts the rows"));
    assert!(refusal("500,0\n\"1,000\",0\n\"1,500\",5").contains("may mark thousands"));
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    for (file, cause) in [
        (r#"<models><model name="Ring" DisplayAs="Circle"/></models>"#, r#"kind "Circle""#),
        ("<starmodel/>", "starmodel"),
        ("<svg><g/></svg>", r#"XML of the kind "svg""#),
        ("<custommodel CustomModel='1'>\n<a>", "line 2"),
        (r#"<custommodel CustomModel="1,x"/>"#, r#""x" among its nodes"#),
        (r#"<custommodel CustomModel=",,"/>"#, "no LEDs"),
        (r#"<matrixmodel parm1="2" parm2="5" StringType="Single Color Red"/>"#, "Single Color"),
        ("function (pixelCount) { return [] }", "JavaScript"),
        ("[1, 0, -1]", "2d-gaps"),
        ("[[1, 2], [3]]", "a point like"),
        (r#"{"seg": []}"#, "no `map`"),
        (r#"{"map": [0, 1, 2], "width": 1, "height": 2}"#, "3 entries"),
        ("0,0\n\n1,one\n", r#"line 3 has "one" for y"#),
        ("O,0\n1,1\n", "line 1"),
        ("1,2,3,4\n", "4 values"),
        ("1,2\n3,4,5\n", "line 2 has 3 values"),
        ("1.5;2\n1,000;2\n", "thousands"),
        ("1,nan\n2,3\n", "no number"),
        ("led,x,y\n1,0,0\n1,5,5\n", "the same LED's number"),
        ("0,0\n#N/A,1\n", "line 2"),
        ("#DIV/0!,0\n1,1\n", "line 1"),
        ("led,x\n1,0\n2,5\n", "no kind"),
        ("Dear installer", "no kind"),
        (" \n", "empty"),
    ] {
        assert!(refusal(file).contains(cause), "{file}: {}", refusal(file));
    }
}

#[test]
fn a_small_file_cannot_claim_a_huge_shape() {
    for file in [
        r#"<custommodel parm1="100000" parm2="100000" CustomModel="1"/>"#,
        r#"<custommodel CustomModelCompressed="1,99999999,99999999"/>"#,
        r#"<custommodel CustomModel="4000000000"/>"#,
        r#"<matrixmodel parm1="4000000000" parm2="4000000000"/>"#,
        r#"<treemodel parm1="2000" parm2="2000"/>"#,
        r#"{"map": [], "width": 100000, "height": 100000}"#,
        r#"{"map": [2000000000]}"#,
    ] {
        let cause = refusal(file);
        assert!(cause.contains("too many") || cause.contains("or beyond"), "{file}: {cause}");
    }
    for late_or_long in ["#\n".repeat(40_000) + "1,1\n", format!("1,1\n{}", ",".repeat(70_000))] {
        assert!(refusal(late_or_long).contains("no kind"));
    }
    assert!(refusal(vec![b' '; MAX_LAYOUT_BYTES + 1]).contains("8 MiB"));
    assert_eq!(
        shape(r#"<custommodel parm1="2000" parm2="1750" CustomModelCompressed="1,1749,1999"/>"#)
            .cells,
        3_500_000
    );
}
