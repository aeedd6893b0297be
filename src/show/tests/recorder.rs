use super::*;

fn recorded(
    longest_ms: u64,
    record: impl FnOnce(&mut Recorder, &dyn Fn(u64) -> Instant) -> u64,
) -> Vec<u8> {
    let (folder, start) = (tempfile::tempdir().unwrap(), Instant::now());
    let (sequences, at) =
        (Sequences::new(Some(folder.path())), |millis| start + Duration::from_millis(millis));
    let upload = sequences.begin_upload("take", 0).unwrap();
    let mut recorder = Recorder::new(upload, 0..1, 25, Duration::from_millis(longest_ms)).unwrap();
    let end = record(&mut recorder, &at);
    assert_eq!(recorder.finish(at(end)).error, None);
    assert!(
        std::fs::read_dir(folder.path().join("sequences")).unwrap().count()
            == sequences.all().len()
    );
    let Ok(mut reader) = sequences.open("take") else { return Vec::new() };
    (0..reader.header.frames).map(|number| reader.frame(number, &(0..1)).unwrap()[0]).collect()
}

#[test]
fn a_jittery_console_is_recorded_frame_for_frame_from_its_first_packet() {
    let mut random = fastrand::Rng::with_seed(1);
    let frames = recorded(60_000, |recorder, at| {
        recorder.handle_timeout(at(900));
        (0..200).for_each(|frame| {
            recorder.handle_frame(vec![frame], at(1003 + 25 * u64::from(frame) + random.u64(..10)))
        });
        1003 + 25 * 199
    });
    assert_eq!(frames, Vec::from_iter(0..200));
}

#[test]
fn a_silent_console_is_held_and_the_recording_ends_at_its_limit() {
    let frames = recorded(150, |recorder, at| {
        recorder.start(vec![1], at(0));
        recorder.handle_frame(vec![2], at(55));
        9000
    });
    assert_eq!(frames, [1, 1, 2, 2, 2, 2]);
}

#[test]
fn a_recording_that_never_heard_a_packet_leaves_no_file() {
    assert_eq!(recorded(1000, |_, _| 500), [0; 0]);
}
