// What only the report of a plan in space has.
type Frame = { origin: Vector; axes: Vector[] };
type Rod = { from: Vector; to: Vector; radius: number };
type Link = { limb: LimbName | null; joint: number; style: string; from: Vector[]; to: Vector[]; radii: number[] };
type Face = { corners: Vector[]; normal: Vector; paint: string; isMark: boolean };
type FaceNode = { front: number; back: number; faces: Face[] };
type Viewpoint = { target: Vector; distance: number; bearing: number; elevation: number };

interface Posture {
  torso: Frame;
  limbs: Record<string, { frames: Frame[]; hip: Vector; knee: Vector; foot: Vector }>;
  links: (Link & { rods: Rod[] })[];
}

interface LimbTrack extends Record<"fy" | "nx" | "ny" | "nz", Column> {}

interface Track {
  ground: Column;
}

interface Limb {
  side: number;
  offsets: Vector[];
}

interface Robot {
  links: Link[];
}

interface ReportData {
  scene: Viewpoint & { nodes: FaceNode[] };
  map: { origin: Vector; scale: number };
}

interface Elements {
  close: HTMLInputElement;
  map: SVGSVGElement;
  scene: HTMLCanvasElement;
}
