! Runs out of memory, under a cap on its address space, in the library and in the thin layer.
program memory
  use, intrinsic :: iso_fortran_env, only: int8, output_unit
  use oraclelp
  implicit none
  type :: piece
    integer(int8), allocatable :: bytes(:)
  end type
  type(piece) :: ballast(4000)
  integer(c_int32_t), target :: one = 1
  real(c_double), allocatable :: point(:)
  type(c_ptr) :: lp, other
  integer(c_int32_t) :: stat, code

  lp = olp_solver_new()
  if (olp_add_columns(lp, 150000000_c_int64_t, olp_view(one)) /= OLP_ERROR_MEMORY) error stop 'huge columns'
  call olp_check(lp, olp_add_columns(lp, 50000_c_int64_t, olp_view(one), olp_view(one)))
  call olp_check(lp, olp_solve(lp))

  call take_all_memory()
  other = olp_solver_new(stat)
  code = olp_solution_array(lp, point)
  ballast = piece()
  if (stat /= OLP_ERROR_MEMORY .or. c_associated(other)) error stop 'a new solver'
  if (code /= OLP_ERROR_MEMORY .or. allocated(point)) error stop 'the point'
  call olp_check(lp, olp_solution_array(lp, point))
  if (nint(sum(point)) /= 50000) error stop 'the point, later'
  print '(a)', 'all hold'
  flush (output_unit)

  call take_all_memory()
  other = olp_system_new()

contains

  subroutine take_all_memory()
    integer :: k, refused
    do k = 1, size(ballast)
      allocate (ballast(k)%bytes(32768), stat=refused)
      if (refused /= 0) return
    end do
    error stop 'the address space has no cap'
  end subroutine
end program
