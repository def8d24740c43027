// What only the report of a planar plan has.
type Frame = { origin: Vector; angle: number };
type Capsule = { from: Vector; to: Vector; radius: number };
type Contact = { touching: Vector; force: Vector; slope: number; friction: number };

interface LimbTrack {
  slope: Column;
}

interface Limb {
  foot: Vector;
}

interface Robot {
  shapes: (Capsule & { link: number; style: string })[];
}

interface ReportData {
  scene: Record<"left" | "top" | "scale" | "width" | "height", number>;
}

interface Elements {
  scene: SVGSVGElement;
}
