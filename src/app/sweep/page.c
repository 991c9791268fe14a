// sweep.html: the warnings, the polars, the movie, and a link to each point's report.
#include "app/sweep/loads.h"

#include "base/files.h"
#include "base/text.h"
#include "output/html.h"

#include <string.h>

enum { AXIS_LETTERS = 42 };

static const char style[] =
    "body{font:15px/1.4 system-ui,sans-serif;color:#222;max-width:1140px;margin:2em auto;padding:0 "
    "1em}"
    "h2{border-bottom:1px solid #ccc}th,td{padding:.2em .8em;text-align:right}"
    "figure{display:inline-block;margin:.5em;width:360px}video{width:100%;aspect-ratio:1.55;object-"
    "position:top}"
    "figcaption{text-align:center;font-weight:600}text{font-size:11px;text-anchor:middle}"
    ".y{text-anchor:end}path{fill:none}.grid{stroke:#ddd}#legend "
    "span{margin-right:1.5em;display:inline-block}"
    "#warnings{background:#fff3d6;border-left:5px solid #d98a00;padding:.6em 1em .6em 2em}";

typedef struct {
    const char *key, *title;
} Caption;

// The loads that are plotted. The table has all.
static const Caption captions[] = {{"drag_coefficient", "Drag coefficient"},
                                   {"lift_coefficient", "Lift coefficient"},
                                   {"moment_coefficient", "Pitching moment coefficient"},
                                   {"side_coefficient", "Side force coefficient"},
                                   {"heat", "Heat (W)"},
                                   {"force", "Force (N)"},
                                   {"mass_flow", "Mass flow out (kg/s)"},
                                   {"specific_impulse", "Specific impulse (s)"}};

typedef struct {
    FILE *stream;
    const Sweep *sweep;
    SweptLoads loads;
    size_t key;           // along the x axis
    const Point **points; // curve by curve, and each from left to right
    Dot *dots;            // the same
    char **links;
    char **words; // of the x axis, if the key's values are not numbers
} Page;

// The first key with several numbers, or else with several values.
static size_t choose_key(const SweptKeys *keys) {
    for (int numeric = 1; numeric >= 0; numeric--)
        for (size_t k = 0; k < keys->count; k++)
            if (keys->items[k].values.count > 1 && keys->items[k].numeric == numeric)
                return k;
    return 0;
}

// Values that are too long to stand side by side on an axis go by number there.
static bool is_numbered(const SweptKey *key) {
    bool numbered = false;
    for (size_t i = 0; i < key->values.count && !key->numeric; i++)
        numbered |= strlen(key->values.items[i].text) * key->values.count > AXIS_LETTERS;
    return numbered;
}

static void lay_out(Page *page) {
    const Sweep *sweep = page->sweep;
    const SweptKey *key = &sweep->keys.items[page->key];
    bool numbered = is_numbered(key);
    for (size_t i = 0; i < key->values.count; i++)
        page->words[i] =
            numbered ? text_format("%zu", i + 1) : text_copy(key->values.items[i].text);
    for (const Point *point = sweep->points.items;
         point < sweep->points.items + sweep->points.count; point++) {
        size_t curve = 0;
        for (size_t k = 0; k < sweep->keys.count; k++)
            if (k != page->key)
                curve = curve * sweep->keys.items[k].values.count +
                        (size_t)point_value(sweep, point, k)->place;
        const SweptValue *value = point_value(sweep, point, page->key);
        size_t at = curve * key->values.count + (size_t)value->place;
        page->points[at] = point;
        page->links[at] = text_format("points/%s/report.html", point->name);
        page->dots[at] = (Dot){.curve = curve,
                               .title = point->label,
                               .link = page->links[at],
                               .hollow = json_array_size(point_summary(point, "warnings")) > 0};
    }
}

// With its error bar: two standard errors, and the mesh's error on top.
static Mark measure(const SweptLoad *load, const Point *point) {
    double noise = 2 * load_part(load, point, PART_STDERR),
           mesh = fabs(load_part(load, point, PART_MESH_ERROR));
    return (Mark){.y = load_part(load, point, PART_VALUE), .error = fmax(noise, 0) + fmax(mesh, 0)};
}

static Mark quotient(Mark a, Mark b) {
    return (Mark){.y = a.y / b.y, .error = hypot(a.error, a.y / b.y * b.error) / fabs(b.y)};
}

// Against the key, or against the load `across`; divided by the load `under` if there is one.
static void put_plot(const Page *page, const char *title, const SweptLoad *load,
                     const SweptLoad *under, const SweptLoad *across) {
    const Sweep *sweep = page->sweep;
    const SweptKey *key = &sweep->keys.items[page->key];
    bool is_zero = true; // but for noise, as the side force of a symmetric body is
    for (size_t i = 0; i < sweep->points.count; i++) {
        const Point *point = page->points[i];
        const SweptValue *value = point_value(sweep, point, page->key);
        Dot *dot = &page->dots[i];
        Mark x = across ? measure(across, point)
                        : (Mark){.y = key->numeric ? value->number : value->place};
        dot->mark =
            under ? quotient(measure(load, point), measure(under, point)) : measure(load, point);
        dot->mark.x = x.y;
        dot->x_error = x.error;
        is_zero &= !(fabs(dot->mark.y) >
                     (strcmp(load->key, "side_coefficient") == 0 ? 2 * dot->mark.error : 0));
    }
    if (!is_zero)
        html_plot(page->stream,
                  &(Plot){title, across ? "Drag coefficient" : key->path, page->dots,
                          sweep->points.count,
                          across || key->numeric ? NULL : (const char *const *)page->words,
                          key->values.count});
}

static bool share_group(const SweptLoad *a, const SweptLoad *b) {
    return strcmp(a->section, b->section) == 0 && (!a->name || strcmp(a->name, b->name) == 0);
}

static const SweptLoad *find_load(const Page *page, const SweptLoad *group, const char *key) {
    for (const SweptLoad *load = page->loads.items; load < page->loads.items + page->loads.count;
         load++)
        if (share_group(load, group) && strcmp(load->key, key) == 0)
            return load;
    return NULL;
}

static bool is_known(const Page *page, const SweptLoad *load) {
    bool known = false;
    for (size_t i = 0; load && i < page->sweep->points.count; i++)
        known |= isfinite(load_part(load, page->points[i], PART_VALUE));
    return known;
}

// The net flow through a far field is nothing but noise.
static bool is_far_field(const Page *page, const SweptLoad *group) {
    const json_t *boundaries = json_object_get(page->points[0]->identity, "boundaries");
    return group->name &&
           strcmp(record_text(json_object_get(boundaries, group->name), "type"), "farfield") == 0;
}

static void put_group(const Page *page, const SweptLoad *group) {
    const SweptLoad *drag = find_load(page, group, "drag_coefficient"),
                    *lift = find_load(page, group, "lift_coefficient");
    bool has_coefficients = is_known(page, drag) && lift;
    fputs("<h2>", page->stream);
    html_text(page->stream, group->name ? group->name : "Thrust");
    fputs("</h2>\n", page->stream);
    for (const Caption *caption = captions; caption < captions + LENGTH(captions); caption++) {
        const SweptLoad *load = find_load(page, group, caption->key);
        bool is_vector = load && load->component >= 0;
        if (load && !(is_vector && has_coefficients))
            put_plot(page, is_vector ? "Force along x (N)" : caption->title, load, NULL, NULL);
    }
    if (has_coefficients) {
        put_plot(page, "Lift over drag", lift, drag, NULL);
        put_plot(page, "Lift coefficient against drag", lift, NULL, drag);
    }
}

static void put_legend(const Page *page) {
    const Sweep *sweep = page->sweep;
    const SweptKey *key = &sweep->keys.items[page->key];
    size_t length = key->values.count;
    fputs("<p id=\"legend\">", page->stream);
    for (size_t i = 0; i < length && is_numbered(key); i++) {
        fprintf(page->stream, "<span><b>%zu</b>: ", i + 1);
        html_text(page->stream, key->values.items[i].text);
        fputs("</span>", page->stream);
    }
    for (size_t i = 0; i < sweep->points.count && length < sweep->points.count; i += length) {
        char *label = NULL;
        for (size_t k = 0; k < sweep->keys.count; k++)
            if (k != page->key)
                text_list_append(&label, page->points[i]->settings.items[k]);
        fprintf(page->stream, "<span style=\"color:%s\">&#9679; ", html_curve_colour(i / length));
        html_text(page->stream, label);
        fputs("</span>", page->stream);
        free(label);
    }
    fputs("</p><p>A bar is two standard errors, plus the mesh's error where that is known. A "
          "hollow dot has "
          "warnings, and each leads to its point's report. Totals are for the mesh as given, and a "
          "metre's if it is planar.</p>\n",
          page->stream);
}

static void put_warning(FILE *stream, const Point *point, const char *message, size_t *count) {
    fputs((*count)++ == 0 ? "<ul id=\"warnings\"><li><b>" : "<li><b>", stream);
    html_text(stream, point->label);
    fputs("</b>: ", stream);
    html_text(stream, message);
}

// A code is spelled out at its first point, and the table of points has the rest.
static void put_warnings(FILE *stream, const Sweep *sweep) {
    size_t count = 0;
    json_t *seen = json_object();
    for (const Point *point = sweep->points.items;
         point < sweep->points.items + sweep->points.count; point++) {
        const json_t *warnings = point_summary(point, "warnings");
        if (point_has_failed(point))
            put_warning(stream, point, record_text(point->record, "error"), &count);
        for (size_t i = 0; i < json_array_size(warnings); i++) {
            const json_t *warning = json_array_get(warnings, i);
            if (!json_object_get(seen, record_text(warning, "code")))
                put_warning(stream, point, record_text(warning, "message"), &count);
            json_object_set_new(seen, record_text(warning, "code"), json_true());
        }
    }
    json_decref(seen);
    fputs(count > 0 ? "</ul>\n" : "", stream);
}

static void put_points(FILE *stream, const Sweep *sweep) {
    fputs("<h2>The points</h2><table id=\"points\"><tr>", stream);
    for (size_t k = 0; k < sweep->keys.count; k++) {
        fputs("<th>", stream);
        html_text(stream, sweep->keys.items[k].path);
    }
    fputs("<th>status<th>steps<th>warnings\n", stream);
    for (const Point *point = sweep->points.items;
         point < sweep->points.items + sweep->points.count; point++) {
        fputs("<tr>", stream);
        for (size_t k = 0; k < sweep->keys.count; k++) {
            fputs("<td>", stream);
            html_text(stream, point_value(sweep, point, k)->text);
        }
        const json_t *steps = point_summary(point, "steps"),
                     *warnings = point_summary(point, "warnings");
        if (point->record)
            fprintf(stream, "<td><a href=\"points/%s/%s\">%s</a><td>", point->name,
                    steps ? "report.html" : "log.txt", point_status(point));
        else
            fprintf(stream, "<td>%s<td>", point_status(point));
        if (steps)
            fprintf(stream, "%.0f", json_number_value(steps));
        fputs("<td>", stream);
        for (size_t i = 0; i < json_array_size(warnings); i++)
            fprintf(stream, "%s ", record_text(json_array_get(warnings, i), "code"));
        fputc('\n', stream);
    }
    fputs("</table></html>\n", stream);
}

static void put_page(const Page *page) {
    const Sweep *sweep = page->sweep;
    FILE *stream = page->stream;
    size_t ended = 0;
    for (size_t i = 0; i < sweep->points.count; i++)
        ended += point_summary(&sweep->points.items[i], "status") != NULL;
    fprintf(stream,
            "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\"><style>%s</style>\n<title>",
            style);
    html_text(stream, sweep->case_name);
    fputs("</title><h1>A sweep of ", stream);
    html_text(stream, sweep->case_name);
    fprintf(stream,
            "</h1>\n<p>%zu of %zu points have a result. <a href=\"sweep.csv\">sweep.csv</a> has "
            "all loads.</p>\n",
            ended, sweep->points.count);
    put_warnings(stream, sweep);
    put_legend(page);
    for (const SweptLoad *load = page->loads.items; load < page->loads.items + page->loads.count;
         load++) {
        const SweptLoad *first = page->loads.items;
        while (!share_group(first, load))
            first++;
        if (first == load && !is_far_field(page, load))
            put_group(page, load);
    }
    char *movie = text_format("%s/sweep.mp4", sweep->folder);
    if (path_is_file(movie))
        fputs("<h2>The flow</h2><video src=\"sweep.mp4\" poster=\"frames/sweep_0000.png\" controls "
              "loop></video>\n",
              stream);
    free(movie);
    put_points(stream, sweep);
}

bool page_write(const Sweep *sweep, Error *error) {
    Draft draft;
    if (!draft_open(&draft, text_format("%s/sweep.html", sweep->folder), error))
        return false;
    size_t count = sweep->points.count;
    Page page = {draft.stream,
                 sweep,
                 loads_find(sweep),
                 choose_key(&sweep->keys),
                 NEW(const Point *, count),
                 NEW(Dot, count),
                 NEW(char *, count),
                 NEW(char *, count)};
    lay_out(&page);
    put_page(&page);
    for (size_t i = 0; i < count; i++) {
        free(page.links[i]);
        free(page.words[i]);
    }
    free((void *)page.links);
    free((void *)page.words);
    free((void *)page.points);
    free(page.dots);
    loads_release(&page.loads);
    return draft_commit(&draft, error);
}
