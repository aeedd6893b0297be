import { followAlerts } from "./actions/alerts.js";
import { followConfig } from "./actions/config.js";
import { followConfigHistory } from "./actions/config-history.js";
import { followEffects } from "./actions/effects.js";
import { recordHistory } from "./actions/history.js";
import { followLayouts } from "./actions/layouts.js";
import { followLearning } from "./actions/learning.js";
import { followLevels } from "./actions/monitor.js";
import { followPlaces } from "./actions/places.js";
import { followRehearsal } from "./actions/rehearsal.js";
import { followSequences } from "./actions/sequences.js";
import { followShapes } from "./actions/shapes.js";
import { followWeek } from "./actions/week.js";
import { render } from "./lib/dom.js";
import { keepingFocus } from "./lib/focus.js";
import { connect } from "./server/connection.js";
import { takeTokenFromLink } from "./server/token.js";
import { app } from "./shell/app.js";
import { state, subscribe, update } from "./state.js";

const root = /** @type {HTMLElement} */ (document.getElementById("app"));

function followAddress() {
  const [view, step = ""] = location.hash.slice(1).split("/");
  update({ route: { view: view || "live", step } });
  scrollTo(0, 0);
}

subscribe(() => state.visible && keepingFocus(() => render(root, app())));
document.addEventListener("visibilitychange", () => update({ visible: !document.hidden }));
addEventListener("hashchange", () => {
  if (takeTokenFromLink()) connect();
  followAddress();
});

takeTokenFromLink();
followAddress();
followAlerts();
followConfig();
followConfigHistory();
followEffects();
followPlaces();
followLayouts();
followShapes();
followSequences();
followWeek();
followRehearsal();
followLevels();
followLearning();
recordHistory();
connect();
