import pytest
import tiny
import town


@pytest.fixture(scope="module", autouse=True)
def _own_cache_and_no_map(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        tiny.own_cache(patch, tmp_path_factory.mktemp("cache"))
        patch.setenv("BDRP_OVERPASS_URL", "off")
        patch.delenv("BDRP_HANKOU_OSM", raising=False)
        yield


@pytest.fixture(scope="module")
def town_map(tmp_path_factory):
    path = tmp_path_factory.mktemp("map") / "town, 汉口.osm"
    path.write_text(town.osm(), encoding="utf-8")
    return path
