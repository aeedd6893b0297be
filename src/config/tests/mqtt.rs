//! A broker's URL, and its password as a secret.

use serde_json::{Value, json};

use crate::Config;
use crate::config::settings::Broker;

const FILES: [&str; 3] = [
    "[mqtt]\nurl = 'mqtt://me:hun@ter/2@broker' # hun@ter/2\n",
    "[mqtt]\nurl = 'mqtt://me:hun%40ter%2F2@broker'\n# was mqtt://me:hun%40ter%2F2@old\n",
    "mqtt = { url = 'mqtt://broker', username = 'me', password = 'hun@ter/2' }\n# password = 'hun@ter/1'\n",
];

fn password(config: &Config) -> Option<String> {
    config.settings.mqtt.password().map(|password| password.0)
}

fn edit(config: &Config, keys: Value) -> Config {
    let mut tree = serde_json::to_value(config.settings.redacted()).unwrap();
    tree["mqtt"].as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    config.edited(tree).unwrap()
}

#[test]
fn a_url_is_read_as_people_write_it() {
    for (url, expected) in [
        ("mqtt://broker", "mqtt://broker:1883"),
        (" MQTTS://a:b@broker.local/ ", "mqtts://broker.local:8883"),
        ("tcp://10.0.0.2:1884", "mqtt://10.0.0.2:1884"),
        ("mqtt://[fd00::1]", "mqtt://[fd00::1]:1883"),
    ] {
        assert_eq!(Broker::parse(url).unwrap().to_string(), expected);
    }
}

#[test]
fn no_fault_repeats_a_password() {
    for keys in [
        "url = 'me:hunter2@broker'",
        "url = 'ws://me:hunter2@broker'",
        "url = 'mqtt://me:hunter2'",
        "url = 'mqtt://broker?password=hunter2'",
        "url = mqtt://me:hunter2@broker",
        "url = ['mqtt://me:hunter2@broker']",
        "broker = 'mqtt://me:hunter2@broker'",
        "url = 'mqtt://me:hunter2@broker'\npassword = 'hunter3'",
        "password = hunter2",
        "passwd = 'hunter2'",
        "password = \"hunter2\\n\"",
        "topic = 'a/#'",
        "url = 'mqtt://broker'\nca_file = 'a.pem'",
    ] {
        let error = format!("[mqtt]\n{keys}\n").parse::<Config>().unwrap_err().to_string();
        assert!(!error.contains("hunter"), "{error}");
    }
}

#[test]
fn the_password_never_leaves_and_outlasts_every_way_back() {
    for file in FILES {
        let config: Config = file.parse().unwrap();
        let shown = config.redacted_text(None);
        let everything =
            format!("{shown} {} {:?}", json!(config.settings.redacted()), config.settings);
        assert!(!everything.contains("hun"), "{everything}");
        assert_eq!(edit(&config, json!({})).text, file);
        let ways_back = [
            config.replaced(shown.as_bytes()).unwrap(),
            config.restored(shown.as_bytes()).unwrap(),
            edit(&config, json!({"url": "mqtt://me@other", "topic": "a"})),
            edit(&edit(&config, json!({"url": null})), json!({"url": "mqtt://me@broker"})),
        ];
        for back in ways_back {
            assert_eq!(
                (password(&back), back.settings.mqtt.username()),
                (Some("hun@ter/2".into()), Some("me".into())),
                "{}",
                back.text
            );
        }
    }
}

#[test]
fn it_can_be_replaced_or_removed_and_is_tried_only_on_its_own_host() {
    for config in FILES.map(|file| file.parse::<Config>().unwrap()) {
        assert_eq!(password(&edit(&config, json!({"password": ""}))), None);
        for keys in [json!({"password": "new"}), json!({"url": "mqtt://me:new@broker"})] {
            assert_eq!(password(&edit(&config, keys)).as_deref(), Some("new"));
        }
        let is_sent =
            |url: &str| config.mqtt_to_try(json!({ "url": url })).unwrap().password().is_some();
        assert_eq!(["mqtts://broker", "mqtt://other"].map(is_sent), [true, false]);
    }
    let guarded: Config = "mqtt.url = 'mqtts://me:hunter2@broker'".parse().unwrap();
    assert_eq!(guarded.mqtt_to_try(json!({"url": "mqtt://broker"})).unwrap().password(), None);
}

#[test]
fn comments_lose_old_passwords_and_nothing_else() {
    let shown = |comment: &str| {
        format!("{comment}\nversion = 1\n").parse::<Config>().unwrap().redacted_text(None)
    };
    for comment in [
        r#"# mqtt = { url = "mqtt://b", password = "a \" hunter2", username = "me" }"#,
        "#url='tcp://me:my hunter2@b'",
        "# MQTT://me:hunter2@b, or ssl://me:hunter3@b",
        "# mqtt.password=hunter2",
    ] {
        assert!(
            !shown(comment).contains("hunter")
                && shown(comment).contains("me") == comment.contains("me"),
            "{comment}"
        );
    }
    for comment in [
        "# It is mqtt://broker:1883, ask bob@example.com",
        "# password = see the safe",
        "# password = ''",
    ] {
        assert!(shown(comment).starts_with(&format!("{comment}\n")), "{}", shown(comment));
    }
}
