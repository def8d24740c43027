// What every page has. Each adds the elements that its scripts look up to Elements, by id.
type Vector = number[];
type Pixel = [x: number, y: number];

interface Elements {}

interface Document {
  getElementById<Id extends keyof Elements>(id: Id): Elements[Id];
}
