import { colorWizardDialog } from "./color-wizard.js";
import { firstLightDialog } from "./first-light.js";
import { matrixWizardDialog } from "./matrix-wizard.js";

/** @param {Wizard} wizard */
export function wizardDialog(wizard) {
  if (wizard.task === "first-light") return firstLightDialog(wizard);
  return wizard.task === "matrix" ? matrixWizardDialog(wizard) : colorWizardDialog(wizard);
}
