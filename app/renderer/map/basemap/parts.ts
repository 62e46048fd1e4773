import type {
  CircleLayerSpecification,
  FillLayerSpecification,
  LineLayerSpecification,
  SymbolLayerSpecification,
} from 'maplibre-gl';
import type { Role } from './schemas';

type Unplaced<Layer> = Omit<Layer, 'id' | 'source' | 'source-layer'>;

/** A style layer before it is given a source. */
export type Look =
  | Unplaced<FillLayerSpecification>
  | Unplaced<LineLayerSpecification>
  | Unplaced<CircleLayerSpecification>
  | Unplaced<SymbolLayerSpecification>;

/** A look for each of the schema's layers in this role. */
export type Part = readonly [Role, Look];
