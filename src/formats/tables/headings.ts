const UNIT =
  /\s*[([]([^()[\]]*)[)\]]$|(?:[_ ]in)?[_ ](m|mm|cm|km|ft|feet|in|cfs|gpm|lps|(?:l|m3|m³|mm)[/_]?(?:s|min|h|d)|s|sec|min|h|hr|d)$/;

/** A cell from a row of units below the header, in lower case and without its brackets. */
export function unitInCell(cell: string): string {
  return cell.toLowerCase().replace(/^[([]|[)\]]$/g, "");
}

/** A column's name in lower case with underscores, and the unit that follows it, if any. */
export function splitHeading(heading: string): { name: string; unit: string } {
  const lower = heading.slice(0, 200).trim().toLowerCase().replace(/^#\s*/, "");
  const unit = UNIT.exec(lower);
  const name = lower.slice(0, unit?.index).replace(/[\s_-]+/g, "_");
  return { name, unit: (unit?.[1] ?? unit?.[2] ?? "").trim() };
}
