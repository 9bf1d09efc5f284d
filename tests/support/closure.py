"""What every corrected or fused hour with three components must satisfy."""

import numpy as np


def assert_closed(warehouse, fewest):
    hours = warehouse(
        """
        pivot (
            select site_id, product, start_utc, zenith_deg, toa_w_m2, variable, value_w_m2
            from hourly where product = 'fused' or ends_with(product, '_corrected')
        ) on variable in ('ghi', 'dni', 'dhi') using max(value_w_m2)
        """
    ).dropna(subset="dni")
    assert len(hours) >= fewest
    mu = np.maximum(np.cos(np.radians(hours.zenith_deg)), 0)
    np.testing.assert_allclose(hours.ghi, hours.dni * mu + hours.dhi, atol=0.02, equal_nan=False)
    assert hours.dni.between(0, 1413).all()
    assert (hours.dhi >= 0.05 * hours.ghi - 0.02).all()
    assert (hours.dhi <= 0.95 * 1321 * (hours.toa_w_m2 / 1321) ** 1.2 + 50).all()
    assert hours.dni[hours.toa_w_m2 == 0].max() == 0
