// The data of the suppliers' page, as host/jobs/lot/suppliers.c makes it.

export interface ClosedLot {
  lot: string;
  part: string;
  size: number;
  closed_at: string;
  wording: string;
  resubmitted: boolean;
  units: number;
  defective: number;
  silent_units: number;
  seal_intact: boolean;
}

export interface Margin {
  part: string;
  name: string;
  unit: string;
  lots: { lot: string; units: number; least: number; mean: number; most: number }[];
}

export interface Supplier {
  supplier: string;
  closed: number;
  accepted: number;
  by_concession: number;
  rejected: number;
  acceptance_rate: number | null;
  units: number;
  twins: string[];
  lots: ClosedLot[];
  defects: { part: string; kind: string; class: string; units: number; lots: number }[];
  margins: Margin[];
}
