import { state, update } from "../state.js";

/**
 * Props that let an element take a dropped file. Of nested ones, the innermost takes it.
 * @param {string} name
 * @param {(file: File) => unknown} dropped
 * @param {{ multiple?: boolean }} [options] Takes each of several files, and not only the first.
 * @returns {Props}
 */
export function dropTarget(name, dropped, { multiple } = {}) {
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
      const files = [...(event.dataTransfer?.files ?? [])];
      update({ draggedOver: null });
      if (files.length === 0) return;
      event.preventDefault();
      event.stopPropagation();
      for (const file of multiple ? files : files.slice(0, 1)) dropped(file);
    },
  };
}
