"""A curve for ELAN's time series viewer: its samples, and the file that says how to read them."""

from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement

from buyofu_studio.numerics.arrays import Floats

_PROVIDER = "mpi.eudico.client.annotator.timeseries.csv.CSVServiceProvider"


@dataclass(frozen=True, eq=False)
class TimeSeries:
    name: str
    units: str
    rate: float
    values: Floats

    def samples(self) -> bytes:
        """Seconds and values. ELAN takes a time without a decimal point for milliseconds."""
        return "".join(f"{n / self.rate:.4f},{value:.6f}\n" for n, value in enumerate(self.values)).encode()

    def configuration(self, url: str, date: str) -> Element:
        """`url` must be spelled as in the document's link, or ELAN loses the samples when they move."""
        root = Element("timeseries", date=date, version="1.0")
        reading = {"sample-type": "Discontinuous Rate", "source-url": url, "time-column": "0"}
        source = SubElement(root, "tracksource", reading)
        SubElement(source, "property", key="provider", value=_PROVIDER)
        track = SubElement(source, "track", derivative="0", name=self.name)
        SubElement(track, "property", key="detect-range", value="false")
        SubElement(SubElement(track, "sample-position"), "pos", col="1", row="0")
        SubElement(track, "description")
        SubElement(track, "units").text = self.units
        reach = 1.05 * float(abs(self.values).max(initial=1e-3))
        SubElement(track, "range", min=f"{-reach:.6f}", max=f"{reach:.6f}")
        SubElement(track, "color").text = "0,114,178"
        return root
