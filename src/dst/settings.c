#include "../base/common.h"
#include <beacon/dst.h>

beacon_dst_settings beacon_dst_resolve(const beacon_dst_settings *settings)
{
    beacon_dst_settings all = {0, 0, 0, 0, 0, 0};
    if (settings != NULL) {
        all = *settings;
    }
    all.high_hz = all.high_hz != 0 ? all.high_hz : 1450;
    all.low_hz = all.low_hz != 0 ? all.low_hz : 450;
    all.sweep_mhz = all.sweep_mhz != 0 ? all.sweep_mhz : 3000;
    all.edge_us = all.edge_us != 0 ? all.edge_us : 200;
    all.mark_percent = all.mark_percent != 0 ? all.mark_percent : 45;
    all.depth_percent = all.depth_percent != 0 ? all.depth_percent : 93;
    return all;
}

/* The EPIRB draft has < and > where the homer's standard has <= and >=: one unit less room. */
static const char *refused_field(const beacon_dst_settings *all, unsigned strict)
{
    if (all->high_hz > 1600 - strict || all->high_hz <= 1000 + strict) {
        return "high_hz";
    }
    if (all->low_hz <= 300 || all->low_hz > all->high_hz - 700U - strict) {
        return "low_hz";
    }
    if (all->sweep_mhz < 2000 || all->sweep_mhz > 4000) {
        return "sweep_mhz";
    }
    if (all->mark_percent < 33 + strict || all->mark_percent > 55) {
        return "mark_percent";
    }
    if (all->depth_percent < 85 || all->depth_percent > 100 - strict) {
        return "depth_percent";
    }
    const uint32_t shorter_percent = MIN(all->mark_percent, 100U - all->mark_percent);
    if (all->edge_us < 150 || (uint32_t)all->edge_us * all->high_hz > shorter_percent * 10000) {
        return "edge_us";
    }
    return NULL;
}

beacon_status beacon_dst_validate(const beacon_dst_settings *settings, beacon_profile profile,
                                  const char **field)
{
    const beacon_dst_settings all = beacon_dst_resolve(settings);
    const bool known = profile == BEACON_PROFILE_HOMER || profile == BEACON_PROFILE_EPIRB;
    const char *refused = known ? refused_field(&all, profile == BEACON_PROFILE_EPIRB) : "profile";
    if (field != NULL) {
        *field = refused;
    }
    if (!known) {
        return BEACON_E_UNSUPPORTED;
    }
    return refused == NULL ? BEACON_OK : BEACON_E_RANGE;
}
