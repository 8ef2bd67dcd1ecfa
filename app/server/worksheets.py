"""The route /_worksheet, which the page asks for a lesson's worksheet when it is about to print."""

from flask import Flask, Response, request
from pydantic_core import to_json

from app.compute.computation import PREVIEW_SIZE
from app.compute.previews import Previews
from app.inputs.model import Arrays
from app.inputs.state import PageState
from app.lessons.catalog import LessonCatalog
from app.views.lessons.worksheet import worksheet
from app.views.map_card import FULL_GRID_LABEL
from app.views.site import Site
from beehive_core.table import ParameterError

from .subscribers import client_gone_event

MAX_PAGE_ADDRESS_BYTES = 500  # which leaves room in a QR code for the lesson's name


def register(server: Flask, *, site: Site, catalog: LessonCatalog, previews: Previews) -> None:
    @server.get("/_worksheet")
    def send_worksheet() -> Response:
        position, problems = catalog.find({"lesson": request.args.get("lesson", "")})
        if position is None:
            raise ParameterError(" ".join(problems) or "Name a lesson, as in ?lesson=energy.")
        # Only the browser knows the page's public address, as a proxy may stand between.
        page_address = request.args.get("page", "")
        if len(page_address.encode()) > MAX_PAGE_ADDRESS_BYTES:
            raise ParameterError(f"page must be at most {MAX_PAGE_ADDRESS_BYTES} bytes long.")
        model_tab = site.model_tabs_by_name[position.lesson.topic.name]

        def get_grid(state: PageState) -> Arrays:
            grid_request = model_tab.map_request(state, PREVIEW_SIZE)
            return previews.get_for_file(
                grid_request, button_label=FULL_GRID_LABEL, is_abandoned=client_gone_event().is_set
            )

        content = worksheet(
            position.lesson,
            name=position.name,
            model_tab=model_tab,
            page_address=page_address,
            get_grid=get_grid,
        )
        return Response(
            to_json(content, inf_nan_mode="null", fallback=float),
            mimetype="application/json",
            headers={"Cache-Control": "no-store"},  # a teacher may have edited the file
        )
