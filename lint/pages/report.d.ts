// What both reports have. RobotDrawing, Track, SpatialScene and SpatialTrack write the data, and give its units.
/// <reference types="uplot" />
declare const data: ReportData;

type LegName = "back" | "front";
type LimbName = LegName | `${LegName}-${"left" | "right"}`;
type JointName = "abduction" | "hip" | "knee";

/** A value for each time of a track, or null where there is none. */
type Column = (number | null)[];
type Reader = (column: Column) => number | null;
type Motors = Record<`${JointName}${"Rate" | "Torque"}`, Column>;
type TorsoKey = "x" | "y" | "z" | "roll" | "pitch" | "heading" | "vx" | "vy" | "vz";

interface LimbTrack extends Motors, Record<JointName | "contact" | "fx" | "fz" | "friction", Column> {
  left?: Motors;
  right?: Motors;
}

interface Track extends Record<TorsoKey, Column>, Record<LimbName, LimbTrack> {
  t: number[];
}

interface Joint extends Record<"torque" | "brakeTorque" | "cornerSpeed" | "speed", number> {
  fastest?: number;
  range?: number[];
}

interface Limb extends Record<JointName, Joint> {}

interface Robot extends Record<LimbName, Limb> {
  hasBody: boolean;
  sides: number;
  weight: number;
  bodyLength: number;
  thighLength: number;
  footRadius: number;
  lineWidth: number;
  legLength: number[];
  limbs?: LimbName[];
}

interface ReportData {
  robot: Robot;
  plan: Track;
  run?: Track;
}

type Curve = { label: string; tint: string; column: (track: Track) => Column };
type Limit = { value: number; tint: string };
type Panel = [title: string, unit: string, curves: Curve[], lines?: Limit[]];

interface Elements {
  clock: HTMLOutputElement;
  forces: HTMLInputElement;
  gait: HTMLElement;
  play: HTMLButtonElement;
  plots: HTMLElement;
  scrub: HTMLInputElement;
  speed: HTMLSelectElement;
}
