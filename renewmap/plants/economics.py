"""Life-cycle cost by the P₁, P₂ method (Duffie and Beckman, chapter 11). Payments fall at each year's end."""

from renewmap.config.studies import Economics


def present_worth(years: int, inflation: float, discount: float) -> float:
    """Of a payment that is 1 at the end of the first year and then grows with `inflation`."""
    if abs(discount - inflation) < 1e-12:
        return years / (1 + inflation)
    return (1 - ((1 + inflation) / (1 + discount)) ** years) / (discount - inflation)


def p1(terms: Economics) -> float:
    """The life-cycle worth of an income, over its first year's."""
    return (1 - terms.commercial * terms.income_tax) * present_worth(terms.years, terms.inflation, terms.discount_rate)


def p2_terms(terms: Economics) -> dict[str, float]:
    """The seven parts of the life-cycle cost, over the investment. They add up to P₂."""
    discount, tax, borrowed = terms.discount_rate, terms.income_tax, 1 - terms.down_payment
    paying_years = min(terms.years, terms.loan_years)
    instalment = 1 / present_worth(terms.loan_years, 0, terms.loan_rate)
    payments = instalment * present_worth(paying_years, 0, discount)
    interest = present_worth(paying_years, terms.loan_rate, discount) * (terms.loan_rate - instalment) + payments
    rising = present_worth(terms.years, terms.inflation, discount)
    written_off = present_worth(min(terms.years, terms.depreciation_years), 0, discount) / terms.depreciation_years
    return {
        "down payment": terms.down_payment,
        "loan payments": borrowed * payments,
        "tax saved on interest": -borrowed * tax * interest,
        "upkeep": (1 - terms.commercial * tax) * terms.upkeep * rising,
        "property tax": terms.property_tax * (1 - tax) * terms.assessed_share * rising,
        "tax saved on depreciation": -terms.commercial * tax * written_off,
        "resale": -terms.resale / (1 + discount) ** terms.years,
    }


def cost_per_m3(terms: Economics, m3_per_year: float) -> float:
    """The first year's price at which the plant just pays for itself."""
    return sum(p2_terms(terms).values()) * terms.investment / (p1(terms) * m3_per_year)
