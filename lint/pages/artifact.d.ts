// The page of an artifact. ArtifactPage and Layer write the data, and give its units.
declare const data: { choices: (number | null)[][]; layers: Layer[] };

type Layer = { shapes: { link: number; ends: Vector[]; radius: number }[]; cells: Cell[] };
type Cell = { mode: "back" | "double" | "front"; corners: Vector[]; wrenches: Vector[][]; poses: Pose[] };
type Pose = { pose: Vector; legs: { joints: Vector[]; wrenches: Vector[] }[]; sum: Vector[][] };
type LayerCell = Cell & { index: number; robot: Layer; old: boolean };
type View = Pose & { cell: LayerCell };

type Style = { color: string; fill?: number; dashed?: boolean; width?: number; open?: boolean; choice?: number };
type Shape = Style & { points: Vector[] };
type Projection = (point: Vector) => Pixel;

interface Elements {
  cell: HTMLSelectElement;
  forces: HTMLCanvasElement;
  pose: HTMLSelectElement;
  regions: HTMLElement;
  robot: HTMLCanvasElement;
  space: HTMLCanvasElement;
  where: HTMLElement;
  wrenches: HTMLCanvasElement;
}
