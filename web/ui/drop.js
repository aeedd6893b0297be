import { state, update } from "../state.js";

/**
 * Props that let an element take a dropped file. Of nested ones, the innermost takes it.
 * @param {string} name
 * @param {(file: File) => unknown} dropped
 * @returns {Props}
 */
export function dropTarget(name, dropped) {
  return {
    "data-dragged-over": state.draggedOver === name,
    ondragover(event) {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (state.draggedOver !== name) update({ draggedOver: name });
    },
    ondragleave({ currentTarget, relatedTarget }) {
      const isInside = /** @type {Node} */ (currentTarget).contains(
        /** @type {Node} */ (relatedTarget),
      );
      if (!isInside && state.draggedOver === name) update({ draggedOver: null });
    },
    ondrop(event) {
      const file = event.dataTransfer?.files[0];
      update({ draggedOver: null });
      if (!file) return;
      event.preventDefault();
      event.stopPropagation();
      dropped(file);
    },
  };
}
