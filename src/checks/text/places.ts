const US_STATES =
  "AL Alabama,AK Alaska,AZ Arizona,AR Arkansas,CA California,CO Colorado,CT Connecticut,DE Delaware,FL Florida,GA Georgia," +
  "HI Hawaii,ID Idaho,IL Illinois,IN Indiana,IA Iowa,KS Kansas,KY Kentucky,LA Louisiana,ME Maine,MD Maryland,MA Massachusetts," +
  "MI Michigan,MN Minnesota,MS Mississippi,MO Missouri,MT Montana,NE Nebraska,NV Nevada,NH New Hampshire,NJ New Jersey," +
  "NM New Mexico,NY New York,NC North Carolina,ND North Dakota,OH Ohio,OK Oklahoma,OR Oregon,PA Pennsylvania,RI Rhode Island," +
  "SC South Carolina,SD South Dakota,TN Tennessee,TX Texas,UT Utah,VT Vermont,VA Virginia,WA Washington,WV West Virginia," +
  "WI Wisconsin,WY Wyoming";

const BY_CODE = new Map(
  [
    ...US_STATES.split(","),
    "US United States America",
    "USA United States America",
    "UK United Kingdom Britain",
    "EU European Union Europe",
  ].map((entry) => [entry.split(" ", 1)[0], entry.toLowerCase().split(" ").slice(1)]),
);

/** The words of the places that a sentence names by abbreviation: "Reno, NV" has named Nevada. */
export function abbreviatedPlaces(text: string): string[] {
  const codes = text.match(/(?<=[,:] )[A-Z]{2}\b|\b(?:U\.?S\.?A?|U\.?K|EU)\b/g) ?? [];
  return codes.flatMap((code) => BY_CODE.get(code.replaceAll(".", "")) ?? []);
}
