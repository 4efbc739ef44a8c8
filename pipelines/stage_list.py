"""The one pipeline: its stages, in order."""

from pipelines.run import Stage
from pipelines.stages.estimate import estimate
from pipelines.stages.exposure import exposure
from pipelines.stages.forecast import forecast
from pipelines.stages.ingest import ingest
from pipelines.stages.publish import publish
from pipelines.stages.recommend import recommend

STAGES: tuple[Stage, ...] = (ingest, exposure, estimate, forecast, recommend, publish)
