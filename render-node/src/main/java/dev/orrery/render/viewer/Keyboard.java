package dev.orrery.render.viewer;

import dev.orrery.geo.Cartesian2;
import dev.orrery.render.internal.gl.Input;
import dev.orrery.render.internal.gl.Window;
import dev.orrery.render.scene.View;
import dev.orrery.render.viewer.internal.SearchField;

/** What the keys do. {@link HelpSheet} tells the user. */
record Keyboard(
        Window window,
        Stage stage,
        Controls controls,
        ViewerClock clock,
        Panels panels,
        Runnable screenshot,
        Runnable quit) {
    private static final int ROWS_OF_A_PAGE = 15;

    void typed(int character) {
        SearchField search = panels.sidebar.search;
        if (search.isFocused()) {
            search.insert(Character.toString(character));
            return;
        }
        switch (Character.toLowerCase(character)) {
            case ' ' -> clock.togglePause();
            case 'r' -> panels.timeBar.reverse();
            case '[' -> panels.timeBar.slower();
            case ']' -> panels.timeBar.faster();
            case 'l' -> panels.timeBar.goLive();
            case '+', '=' -> zoom(2);
            case '-' -> zoom(-2);
            case 'h' -> controls.flyHome();
            case 'n' -> controls.pilot.straighten();
            case 'f' -> controls.flyToSelected();
            case 't' -> controls.toggleTracking();
            case '/' -> panels.openSearch();
            case 'e' -> panels.listShown = !panels.listShown;
            case 'd' -> controls.toggleSunlight();
            case 's' -> screenshot.run();
            case '?' -> panels.helpShown = !panels.helpShown;
            default -> switchLayer(character - '1');
        }
    }

    void struck(Input.Key key) {
        SearchField search = panels.sidebar.search;
        if (search.isFocused() && search.edit(key)) {
            return;
        }
        switch (key) {
            case ESCAPE -> escape();
            case ENTER -> enter();
            case TAB -> {
                panels.shown = search.isFocused() || !panels.shown;
                search.blur();
            }
            case LEFT -> panels.timeBar.step(-1);
            case RIGHT -> panels.timeBar.step(1);
            case HOME -> panels.timeBar.toEnd(false);
            case END -> panels.timeBar.toEnd(true);
            case UP -> panels.sidebar.selectNext(-1);
            case DOWN -> panels.sidebar.selectNext(1);
            case PAGE_UP -> panels.sidebar.selectNext(-ROWS_OF_A_PAGE);
            case PAGE_DOWN -> panels.sidebar.selectNext(ROWS_OF_A_PAGE);
            case F1 -> panels.helpShown = !panels.helpShown;
            case F11 -> window.toggleFullScreen();
            case F12 -> screenshot.run();
            case FIND -> panels.openSearch();
            case COPY -> copy();
            case PASTE -> search.insert(search.isFocused() ? window.clipboard() : "");
            case QUIT -> quit.run();
            case BACKSPACE, DELETE, SELECT_ALL -> {}
        }
    }

    /** Undoes one thing, the most recent kind first. */
    private void escape() {
        SearchField search = panels.sidebar.search;
        if (panels.helpShown) {
            panels.helpShown = false;
        } else if (search.isFocused()) {
            search.clear();
            search.blur();
        } else if (controls.pilot.trackedId().isPresent()) {
            controls.pilot.release();
        } else if (controls.selected() != null) {
            controls.select(null);
        } else {
            search.clear();
            panels.shown = true;
        }
    }

    private void enter() {
        if (panels.sidebar.search.isFocused()) {
            if (!panels.sidebar.selectNext(0)) {
                return;
            }
            panels.sidebar.search.blur();
        }
        controls.flyToSelected();
    }

    private void copy() {
        String details = panels.inspector.text();
        if (!details.isEmpty()) {
            window.setClipboard(details);
            controls.notice.show("Copied the details");
        }
    }

    private void zoom(double steps) {
        View view = stage.scene.view();
        controls.pilot.zoom(steps, new Cartesian2(view.width() / 2.0, view.height() / 2.0));
    }

    private void switchLayer(int index) {
        if (index >= 0 && index < Math.min(9, stage.layers.size())) {
            LayerState layer = stage.layers.get(index);
            controls.setShown(layer, !layer.shown);
        }
    }
}
