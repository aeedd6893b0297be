import { lastingIds } from "../alerts/kinds.js";
import { state, update, watch } from "../state.js";

/** @param {string} id */
export const dismiss = (id) => update({ dismissed: [...state.dismissed, id] });

/** A trouble that ends and comes back is news again. */
export function followAlerts() {
  watch(
    () => state.status,
    (status) => {
      if (!status || state.dismissed.length === 0) return;
      const lasting = lastingIds(status);
      update({ dismissed: state.dismissed.filter((id) => lasting.includes(id)) });
    },
  );
}
