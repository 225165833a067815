import pytest
import tomli_w

from noxcost_tools._web import app
from tools.web.serving import STUDY


@pytest.fixture(scope="session")
def client():
    site = app.create()
    site.testing = True  # so that what would be a 500 fails the test with its traceback
    return site.test_client()


@pytest.fixture
def study_path(tmp_path):
    path = tmp_path / "study.toml"
    path.write_text(tomli_w.dumps(STUDY), encoding="utf-8")
    return path
