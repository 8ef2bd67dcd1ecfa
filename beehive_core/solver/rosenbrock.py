"""One branch-free Rosenbrock step for any system of two ODEs, in the variables y and z.

The method is Rodas4 (Hairer and Wanner, Solving Ordinary Differential Equations II), which is
linearly implicit. Being L-stable, it copes with stiff systems and does not oscillate about an
equilibrium.

The letters are the textbook's: h is the step size, J the Jacobian, and k1 to k6 the stages.
Throughout the kernels, the *slopes* are the right-hand side, (y', z').
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeVar

from .compiled import inline

STAGES = 6
GAMMA = 0.25

# Aij is the weight of stage j in the state at which stage i takes the slopes.
A21 = 1.544
A31, A32 = 0.9466785280815826, 0.2557011698983284
A41, A42, A43 = 3.314825187068521, 2.896124015972201, 0.9986419139977817
A51, A52, A53, A54 = 1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895

# Cij / h is the weight of stage j in what stage i adds to those slopes.
C21 = -5.6688
C31, C32 = -2.430093356833875, -0.2063599157091915
C41, C42, C43 = -0.1073529058151375, -9.594562251023355, -20.47028614809616
C51, C52, C53, C54 = 7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616
C61, C62, C63 = 8.083246795921522, -7.981132988064893, -31.52159432874371
C64, C65 = 16.31930543123136, -6.058818238834054

# For a non-autonomous system, stage i falls at the time Ti h, and adds Di h ∂(slopes)/∂t.
T2, T3, T4 = 0.386, 0.21, 0.63
D1, D2, D3, D4 = 0.25, -0.1043, 0.1035, -0.0362


class Slopes(Protocol):
    """What a model's slopes function returns. It may hold more, for the model's own use."""

    @property
    def y_slope(self) -> float: ...

    @property
    def z_slope(self) -> float: ...


class Matrix(NamedTuple):
    """A 2 × 2 matrix, by row and then column. In a Jacobian, yz is ∂y'/∂z."""

    yy: float
    yz: float
    zy: float
    zz: float


class Linearization(NamedTuple):
    """The partial derivatives of a model's slopes at the start of a step."""

    jacobian: Matrix
    y_time_term: float  # h ∂y'/∂t
    z_time_term: float  # h ∂z'/∂t


class Step(NamedTuple):
    """What one step gives a kernel: the change in the state, and its local error estimate."""

    y_change: float
    z_change: float
    y_error: float
    z_error: float


class _StageSystem(NamedTuple):
    """The linear system that all stages of a step solve."""

    inverse: Matrix  # of 1/(γh) - J
    y_time_term: float
    z_time_term: float


class _Stage(NamedTuple):
    """The solution of one stage."""

    y: float
    z: float


Model = TypeVar("Model")  # whatever a model's slopes depend on, besides the state
ModelSlopes = TypeVar("ModelSlopes", bound=Slopes)  # that model's own kind of Slopes


def make_stepper(
    slopes: Callable[[Model, float, float, float], ModelSlopes],
    linearize: Callable[[Model, ModelSlopes, float], Linearization],
) -> Callable[[Model, float, float, ModelSlopes, float], Step]:
    """Return a model's take_step(model, y, z, the slopes there, h), from two inline functions.

    They are slopes(model, y, z, the time since the step's start) and
    linearize(model, the slopes at the step's start, h).
    """

    @inline
    def take_step(model: Model, y: float, z: float, start: ModelSlopes, h: float) -> Step:
        linearization = linearize(model, start, h)
        per_h = 1 / h
        system = _stage_system(linearization, diagonal=per_h / GAMMA)

        k1 = _solve_stage(system, start, y_extra=0.0, z_extra=0.0, time_weight=D1)
        k2 = _solve_stage(
            system,
            slopes(model, y + A21 * k1.y, z + A21 * k1.z, T2 * h),
            y_extra=per_h * C21 * k1.y,
            z_extra=per_h * C21 * k1.z,
            time_weight=D2,
        )
        k3 = _solve_stage(
            system,
            slopes(model, y + A31 * k1.y + A32 * k2.y, z + A31 * k1.z + A32 * k2.z, T3 * h),
            y_extra=per_h * (C31 * k1.y + C32 * k2.y),
            z_extra=per_h * (C31 * k1.z + C32 * k2.z),
            time_weight=D3,
        )
        k4 = _solve_stage(
            system,
            slopes(
                model,
                y + A41 * k1.y + A42 * k2.y + A43 * k3.y,
                z + A41 * k1.z + A42 * k2.z + A43 * k3.z,
                T4 * h,
            ),
            y_extra=per_h * (C41 * k1.y + C42 * k2.y + C43 * k3.y),
            z_extra=per_h * (C41 * k1.z + C42 * k2.z + C43 * k3.z),
            time_weight=D4,
        )

        # The last two stages each correct an estimate of the whole change.
        y_estimate = A51 * k1.y + A52 * k2.y + A53 * k3.y + A54 * k4.y
        z_estimate = A51 * k1.z + A52 * k2.z + A53 * k3.z + A54 * k4.z
        k5 = _solve_stage(
            system,
            slopes(model, y + y_estimate, z + z_estimate, h),
            y_extra=per_h * (C51 * k1.y + C52 * k2.y + C53 * k3.y + C54 * k4.y),
            z_extra=per_h * (C51 * k1.z + C52 * k2.z + C53 * k3.z + C54 * k4.z),
            time_weight=0.0,
        )
        k6 = _solve_stage(
            system,
            slopes(model, y + y_estimate + k5.y, z + z_estimate + k5.z, h),
            y_extra=per_h * (C61 * k1.y + C62 * k2.y + C63 * k3.y + C64 * k4.y + C65 * k5.y),
            z_extra=per_h * (C61 * k1.z + C62 * k2.z + C63 * k3.z + C64 * k4.z + C65 * k5.z),
            time_weight=0.0,
        )
        return Step(
            y_change=y_estimate + k5.y + k6.y,
            z_change=z_estimate + k5.z + k6.z,
            y_error=k6.y,
            z_error=k6.z,
        )

    return take_step


@inline
def _stage_system(linearization: Linearization, diagonal: float) -> _StageSystem:
    """Invert 1/(γh) - J, where `diagonal` is 1/(γh)."""
    J = linearization.jacobian
    scale = 1 / ((diagonal - J.yy) * (diagonal - J.zz) - J.yz * J.zy)
    inverse = Matrix(
        yy=(diagonal - J.zz) * scale,
        yz=J.yz * scale,
        zy=J.zy * scale,
        zz=(diagonal - J.yy) * scale,
    )
    return _StageSystem(
        inverse, y_time_term=linearization.y_time_term, z_time_term=linearization.z_time_term
    )


@inline
def _solve_stage(
    system: _StageSystem, at_state: Slopes, y_extra: float, z_extra: float, time_weight: float
) -> _Stage:
    """Solve the system for the slopes at a state, plus what the earlier stages add to them."""
    y_rhs = at_state.y_slope + y_extra + time_weight * system.y_time_term
    z_rhs = at_state.z_slope + z_extra + time_weight * system.z_time_term
    inverse = system.inverse
    return _Stage(
        y=inverse.yy * y_rhs + inverse.yz * z_rhs,
        z=inverse.zy * y_rhs + inverse.zz * z_rhs,
    )
