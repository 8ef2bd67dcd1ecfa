"""The paper's claims come out as expected, and a wrong solver breaks them."""

from dataclasses import replace

from beehive_core.claims import check_claims


def test_claims_agree_where_they_should(paper_grid):
    claims = {claim.claim: claim for claim in check_claims(paper_grid)}
    assert [name for name, claim in claims.items() if claim.agrees != claim.should_agree] == []
    assert "65.93" in claims["Fastest convergence"].computed


def test_claims_notice_a_wrong_solver(paper_grid):
    claims = check_claims(replace(paper_grid, total=paper_grid.total * 1.001))
    assert "Largest total" in [claim.claim for claim in claims if claim.broken]
