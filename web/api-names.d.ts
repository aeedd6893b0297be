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
  type DimmerReply = Schemas["DimmerReply"];
  type Direction = Schemas["Direction"];
  type EarlierConfig = Schemas["EarlierConfig"];
  type Effect = Schemas["EffectInfo"];
  type Fault = Schemas["FieldError"];
  type Found = Schemas["Found"];
  type Grid = Schemas["Grid"];
  type GridConfig = Schemas["GridConfig"];
  type HintKind = Schemas["HintKind"];
  type Input = Schemas["InputStatus"];
  type Layout = Schemas["LayoutInfo"];
  type LayoutModel = Schemas["LayoutModel"];
  type Led = Schemas["Led"];
  type Master = Schemas["Master"];
  type Matrix = Schemas["MatrixStatus"];
  type Model = Schemas["ModelInfo"];
  type ModelName = Schemas["ModelName"];
  type Palette = Schemas["PaletteInfo"];
  type PatchConfig = Schemas["PatchConfig"];
  type Places = Schemas["Places"];
  type Problem = Schemas["Problem"];
  type Scene = Schemas["SceneInfo"];
  type SelfTestProgress = Schemas["SelfTestProgress"];
  type SelfTestReport = Schemas["SelfTestReport"];
  type Shape = Schemas["ShapeInfo"];
  type Source = Schemas["SourceStatus"];
  type Status = Schemas["Status"];
  type Supply = Schemas["SupplyStatus"];
  type SupplyConfig = Schemas["SupplyConfig"];
  type Universe = Schemas["UniverseStatus"];
  type VisibleCheck = Schemas["VisibleCheck"];
  type Zone = Schemas["ZoneStatus"];
  type ZoneConfig = Schemas["ZoneConfig"];
  type ZonePart = Schemas["ZonePartStatus"];
  type ZonePartConfig = Schemas["ZonePartConfig"];

  /** A request may leave out any key of these, but the panel has them all. */
  type Breath = Required<Schemas["Breath"]>;
  type Config = Required<Schemas["Config"]>;
  type Sender = Pick<Source, "name" | "address" | "protocol">;
}
