import { dotted, explained } from "../lib/format.js";
import { notice } from "../ui/notice.js";

/**
 * A fault in an uploaded file, which has no field to stand beside.
 * @param {Api.Fault} fault
 */
export function faultInFile(fault) {
  const place = dotted(
    fault.line ? `Line ${fault.line}` : null,
    fault.field && `\`${fault.field}\``,
  );
  return notice("bad", dotted(place, explained(fault)));
}
