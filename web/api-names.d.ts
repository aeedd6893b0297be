/** Short names for the generated types. */
declare namespace Api {
  type Schemas = import("./api.js").components["schemas"];

  type Adapter = Schemas["AdapterInfo"];
  type Advice = Schemas["Advice"];
  type Applied = Schemas["Applied"];
  type Bus = Schemas["BusStatus"];
  type BusConfig = Schemas["BusConfig"];
  type BusReport = Schemas["BusReport"];
  type Checked = Schemas["Checked"];
  type Chip = Schemas["ChipStatus"];
  type ChipConfig = Schemas["ChipConfig"];
  type ChipReport = Schemas["ChipReport"];
  type Control = Schemas["Control"];
  type Diagnosis = Schemas["Diagnosis"];
  type EarlierConfig = Schemas["EarlierConfig"];
  type Fault = Schemas["FieldError"];
  type Found = Schemas["Found"];
  type Grid = Schemas["Grid"];
  type HintKind = Schemas["HintKind"];
  type Input = Schemas["InputStatus"];
  type Led = Schemas["Led"];
  type Master = Schemas["Master"];
  type Matrix = Schemas["MatrixStatus"];
  type Model = Schemas["ModelInfo"];
  type ModelName = Schemas["ModelName"];
  type PatchConfig = Schemas["PatchConfig"];
  type Problem = Schemas["Problem"];
  type SelfTestProgress = Schemas["SelfTestProgress"];
  type SelfTestReport = Schemas["SelfTestReport"];
  type Source = Schemas["SourceStatus"];
  type Status = Schemas["Status"];
  type Universe = Schemas["UniverseStatus"];
  type VisibleCheck = Schemas["VisibleCheck"];

  /** A request may leave out any key of these, but the panel has them all. */
  type Breath = Required<Schemas["Breath"]>;
  type Config = Required<Schemas["Config"]>;
  type Sender = Pick<Source, "name" | "address" | "protocol">;
}
