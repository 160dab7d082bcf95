import { Construct } from 'constructs';
import { ElementEntry } from '../../template/model/entry';
import { Namespace } from '../members/namespace';
import { Decoder } from './decoder';

/** What it takes to build the construct for one element. */
export interface Blueprint {
  readonly scope: Construct;
  readonly id: string;
  readonly entry: ElementEntry;
  readonly decoder: Decoder;
  readonly namespace: Namespace;
}
