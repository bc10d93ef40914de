"""The mathematics, in SymPy: what it takes to state a theorem, prove it, and write a kernel."""

from .checking.report import Report, Result
from .checking.running import check, check_file
from .language.citations import Gauss, Rudzki
from .language.claims import approximately, equal, same_direction
from .language.derivatives import hessian, jacobian
from .language.domains import (
    Angle,
    Arc,
    Distance,
    Domain,
    Latitude,
    Longitude,
    NonNegative,
    Positive,
    Real,
    Sign,
    SignedAngle,
)
from .language.functions import cbrt, d, exact_sum, full_turn, grouped, half_turn, hypot, provided, root
from .language.kernel import kernel, kernel_from
from .language.setting import Setting, reals
from .language.shapes import Matrix3, Shape, Vector3
from .language.tables import sum_over
from .language.theorem import theorem
from .proof import Verdict, Witness, prove
from .reviewing.reports.review import Review, Reviewed
from .reviewing.running import review, review_file

__all__ = [
    "Angle",
    "Arc",
    "Distance",
    "Domain",
    "Gauss",
    "Latitude",
    "Longitude",
    "Matrix3",
    "NonNegative",
    "Positive",
    "Real",
    "Report",
    "Result",
    "Review",
    "Reviewed",
    "Rudzki",
    "Setting",
    "Shape",
    "Sign",
    "SignedAngle",
    "Vector3",
    "Verdict",
    "Witness",
    "approximately",
    "cbrt",
    "check",
    "check_file",
    "d",
    "equal",
    "exact_sum",
    "full_turn",
    "grouped",
    "half_turn",
    "hessian",
    "hypot",
    "jacobian",
    "kernel",
    "kernel_from",
    "prove",
    "provided",
    "reals",
    "review",
    "review_file",
    "root",
    "same_direction",
    "sum_over",
    "theorem",
]
