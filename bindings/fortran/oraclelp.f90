! oraclelp for Fortran: the whole C API of module oraclelp_c, and a thin layer for strings and arrays.
module oraclelp
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use oraclelp_c, unchecked_solver_new => olp_solver_new, unchecked_system_new => olp_system_new
  implicit none
  private :: error_unit, unchecked_solver_new, unchecked_system_new, checked_solver_new, checked_system_new
  private :: library_is_usable, expect_handle, stop_for_memory, stop_for_fault
  private :: doubles_from, texts_from_array, texts_from_scalar
  private :: view_doubles, view_int32s, view_int64s, view_fractions, view_texts
  private :: view_double, view_int32, view_int64

  !> Numbers as text, such as '1/3' or '0.1', held in the form that C reads. Make one with olp_texts([...]).
  type :: olp_texts
    private
    character(kind=c_char), allocatable :: characters(:, :)
    type(c_ptr), allocatable :: pointers(:)
    logical :: is_repeated = .false.
  end type

  interface olp_texts
    module procedure texts_from_array, texts_from_scalar
  end interface

  !> The olp_numbers that points to an array, or to one number that stands for all entries. It copies nothing, so its
  !> argument must be a contiguous variable with the TARGET attribute; the compiler refuses a temporary.
  !> Rationals are left out, because gfortran 12 confuses a c_ptr with an array of them in a generic call.
  interface olp_view
    module procedure view_doubles, view_int32s, view_int64s, view_fractions, view_texts
    module procedure view_double, view_int32, view_int64
  end interface

  !> A new solver. If the library is older than this module, or memory is refused, the result is c_null_ptr and `stat`
  !> is OLP_ERROR_VERSION or OLP_ERROR_MEMORY; without `stat`, the program stops with a message.
  interface olp_solver_new
    module procedure checked_solver_new
  end interface

  !> A new system, with the check of olp_solver_new.
  interface olp_system_new
    module procedure checked_system_new
  end interface

contains

  ! Every procedure is recursive, so that its variables are on the stack and several threads may be in it at once.

  recursive type(c_ptr) function checked_solver_new(stat) result(solver)
    integer(c_int32_t), intent(out), optional :: stat
    solver = c_null_ptr
    if (.not. library_is_usable(stat)) return
    solver = unchecked_solver_new()
    call expect_handle(solver, stat)
  end function

  recursive type(c_ptr) function checked_system_new(stat) result(system)
    integer(c_int32_t), intent(out), optional :: stat
    system = c_null_ptr
    if (.not. library_is_usable(stat)) return
    system = unchecked_system_new()
    call expect_handle(system, stat)
  end function

  recursive subroutine expect_handle(handle, stat)
    type(c_ptr), intent(in) :: handle
    integer(c_int32_t), intent(inout), optional :: stat
    if (c_associated(handle)) return
    if (.not. present(stat)) call stop_for_memory()
    stat = OLP_ERROR_MEMORY
  end subroutine

  ! Not by ERROR STOP, whose backtrace crashes in gfortran when there is no memory.
  recursive subroutine stop_for_memory()
    write (error_unit, '(a)') 'oraclelp: out of memory'
    flush (error_unit)
    stop 1
  end subroutine

  recursive logical function library_is_usable(stat)
    integer(c_int32_t), intent(out), optional :: stat
    library_is_usable = olp_version() >= OLP_VERSION_NUMBER
    if (present(stat)) then
      stat = merge(OLP_OK, OLP_ERROR_VERSION, library_is_usable)
    else if (.not. library_is_usable) then
      write (error_unit, '(3a, i0, 2(".", i0))') 'the oraclelp library is version ', olp_string(olp_version_text()), &
        ', older than its Fortran module, version ', OLP_VERSION_MAJOR, OLP_VERSION_MINOR, OLP_VERSION_PATCH
      flush (error_unit)
      error stop 1
    end if
  end function

  !> Stops the program with the solver's message unless `code` is OLP_OK.
  recursive subroutine olp_check(solver, code)
    type(c_ptr), intent(in) :: solver
    integer(c_int32_t), intent(in) :: code
    if (code /= OLP_OK) call stop_for_fault(code, olp_solver_error(solver))
  end subroutine

  !> The same for a call on a search.
  recursive subroutine olp_search_check(search, code)
    type(c_ptr), intent(in) :: search
    integer(c_int32_t), intent(in) :: code
    if (code /= OLP_OK) call stop_for_fault(code, olp_search_error(search))
  end subroutine

  recursive subroutine stop_for_fault(code, message)
    integer(c_int32_t), intent(in) :: code
    type(c_ptr), intent(in) :: message
    ! The code may be this layer's own, with no message on the handle, and there may be no memory to copy one.
    if (code == OLP_ERROR_MEMORY) call stop_for_memory()
    write (error_unit, '(4a)') 'oraclelp: ', olp_string(olp_code_name(code)), ': ', olp_string(message)
    flush (error_unit)
    error stop 1
  end subroutine

  !> `text` without its trailing blanks, and with the zero byte that C expects.
  recursive pure function olp_c_string(text) result(terminated)
    character(*), intent(in) :: text
    character(len_trim(text) + 1, c_char) :: terminated
    terminated = trim(text) // c_null_char
  end function

  !> A copy of a string that the library returned, such as a message. It is '' for NULL.
  recursive function olp_string(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable :: text
    character(kind=c_char), pointer :: characters(:)
    interface
      function strlen(text) bind(c)
        import
        type(c_ptr), value :: text
        integer(c_size_t) :: strlen
      end function
    end interface
    text = ''
    if (.not. c_associated(pointer)) return
    call c_f_pointer(pointer, characters, [strlen(pointer)])
    text = olp_from_buffer(characters)
  end function

  !> The line that a log callback is given.
  recursive function olp_log_line(line) result(text)
    character(kind=c_char), intent(in), target :: line(*)
    character(:), allocatable :: text
    text = olp_string(c_loc(line(1)))
  end function

  !> The text in an array of characters, up to its zero byte if it has one.
  recursive pure function olp_from_buffer(buffer) result(text)
    character(kind=c_char), intent(in) :: buffer(:)
    character(:), allocatable :: text
    integer :: length, k
    length = findloc(buffer == c_null_char, .true., dim=1) - 1
    if (length < 0) length = size(buffer)
    allocate (character(length) :: text)
    do k = 1, length
      text(k:k) = buffer(k)
    end do
  end function

  !> A rational as a reduced fraction of any length, such as '41873/2'. It is '' for a NULL or poisoned handle, and
  !> if memory is refused.
  recursive function olp_rational_text(rational) result(text)
    type(c_ptr), intent(in) :: rational
    character(:), allocatable :: text
    character(:, c_char), allocatable :: buffer, exact
    integer(c_int64_t) :: length
    integer :: refused
    text = ''
    if (olp_rational_to_text(rational, 0_c_int64_t, length=length) /= OLP_OK) return
    allocate (character(length + 1) :: buffer, stat=refused)
    if (refused == 0) allocate (character(length) :: exact, stat=refused)
    if (refused /= 0) return
    if (olp_rational_to_text(rational, length + 1, buffer) /= OLP_OK) return
    exact(:) = buffer(:length)
    call move_alloc(exact, text)
  end function

  recursive integer(c_int32_t) function doubles_from(handle, get_count, get_doubles, values) result(code)
    type(c_ptr), intent(in) :: handle
    procedure(olp_get_column_count) :: get_count
    procedure(olp_solution_doubles) :: get_doubles
    real(c_double), allocatable, intent(inout) :: values(:)
    real(c_double), allocatable :: filled(:)
    integer(c_int64_t) :: count
    integer :: refused
    code = get_count(handle, count)
    if (code /= OLP_OK) return
    allocate (filled(count), stat=refused)
    code = OLP_ERROR_MEMORY
    if (refused == 0) code = get_doubles(handle, count, filled)
    if (code == OLP_OK) call move_alloc(filled, values)
  end function

  !> Allocates `values` and fills it as olp_query_dense_doubles does: column j is values(j + 1).
  recursive integer(c_int32_t) function olp_query_array(query, values) result(code)
    type(c_ptr), intent(in) :: query
    real(c_double), allocatable, intent(inout) :: values(:)
    code = doubles_from(query, olp_query_column_count, olp_query_dense_doubles, values)
  end function

  !> Allocates `numerators` and fills it as olp_query_dense_int64 does: entry j is numerators(j + 1).
  recursive integer(c_int32_t) function olp_query_int64_array(query, bits, numerators, denominator) result(code)
    type(c_ptr), intent(in) :: query
    integer(c_int32_t), intent(in) :: bits
    integer(c_int64_t), allocatable, intent(inout) :: numerators(:)
    integer(c_int64_t), intent(inout) :: denominator
    integer(c_int64_t), allocatable :: filled(:)
    integer(c_int64_t) :: count
    integer :: refused
    code = olp_query_column_count(query, count)
    if (code /= OLP_OK) return
    allocate (filled(count), stat=refused)
    code = OLP_ERROR_MEMORY
    if (refused == 0) code = olp_query_dense_int64(query, bits, count, filled, denominator)
    if (code == OLP_OK) call move_alloc(filled, numerators)
  end function

  !> Allocates both arrays, and fills them as olp_entries_rows with no kinds and olp_entries_column_tags do.
  recursive integer(c_int32_t) function olp_entries_tag_arrays(entries, row_tags, column_tags) result(code)
    type(c_ptr), intent(in) :: entries
    integer(c_int64_t), allocatable, intent(inout) :: row_tags(:), column_tags(:)
    integer(c_int64_t), allocatable :: rows(:), columns(:)
    integer(c_int64_t) :: row_count, column_count
    integer :: refused
    code = olp_entries_row_count(entries, row_count)
    if (code == OLP_OK) code = olp_entries_column_count(entries, column_count)
    if (code /= OLP_OK) return
    allocate (rows(row_count), columns(column_count), stat=refused)
    code = OLP_ERROR_MEMORY
    if (refused == 0) code = olp_entries_rows(entries, row_count, rows)
    if (code == OLP_OK) code = olp_entries_column_tags(entries, column_count, columns)
    if (code /= OLP_OK) return
    call move_alloc(rows, row_tags)
    call move_alloc(columns, column_tags)
  end function

  !> Allocates `values` and fills it as olp_solution_doubles does: column j is values(j + 1).
  recursive integer(c_int32_t) function olp_solution_array(solver, values) result(code)
    type(c_ptr), intent(in) :: solver
    real(c_double), allocatable, intent(inout) :: values(:)
    code = doubles_from(solver, olp_get_column_count, olp_solution_doubles, values)
  end function

  !> Allocates `values` and fills it as olp_search_doubles does: column j is values(j + 1).
  recursive integer(c_int32_t) function olp_search_array(search, values) result(code)
    type(c_ptr), intent(in) :: search
    real(c_double), allocatable, intent(inout) :: values(:)
    code = doubles_from(search, olp_search_column_count, olp_search_doubles, values)
  end function

  !> Allocates `values` and fills it as olp_search_node_doubles does: column j is values(j + 1).
  recursive integer(c_int32_t) function olp_search_node_array(node, values) result(code)
    type(c_ptr), intent(in) :: node
    real(c_double), allocatable, intent(inout) :: values(:)
    code = doubles_from(node, olp_search_node_column_count, olp_search_node_doubles, values)
  end function

  !> Allocates `columns` and fills it as olp_search_node_fractional_columns does.
  recursive integer(c_int32_t) function olp_search_node_fractional_array(node, columns) result(code)
    type(c_ptr), intent(in) :: node
    integer(c_int32_t), allocatable, intent(inout) :: columns(:)
    integer(c_int32_t), allocatable :: filled(:)
    integer(c_int64_t) :: count
    integer :: refused
    code = olp_search_node_fractional_count(node, count)
    if (code /= OLP_OK) return
    allocate (filled(count), stat=refused)
    code = OLP_ERROR_MEMORY
    if (refused == 0) code = olp_search_node_fractional_columns(node, count, filled)
    if (code == OLP_OK) call move_alloc(filled, columns)
  end function

  !> Allocates `content` and fills it as olp_bytes_copy does.
  recursive integer(c_int32_t) function olp_bytes_array(bytes, content) result(code)
    type(c_ptr), intent(in) :: bytes
    character(kind=c_char), allocatable, intent(inout) :: content(:)
    character(kind=c_char), allocatable :: filled(:)
    integer(c_int64_t) :: count
    integer :: refused
    code = olp_bytes_size(bytes, count)
    if (code /= OLP_OK) return
    allocate (filled(count), stat=refused)
    code = OLP_ERROR_MEMORY
    if (refused == 0) code = olp_bytes_copy(bytes, count, filled)
    if (code == OLP_OK) call move_alloc(filled, content)
  end function

  !> Allocates `text` and fills it as olp_search_warnings does: each warning ends with a line break.
  recursive integer(c_int32_t) function olp_search_warnings_text(search, text) result(code)
    type(c_ptr), intent(in) :: search
    character(:), allocatable, intent(inout) :: text
    character(kind=c_char), allocatable :: buffer(:)
    integer(c_int64_t) :: length
    integer :: refused
    code = olp_search_warnings(search, 0_c_int64_t, length=length)
    if (code /= OLP_OK) return
    allocate (buffer(length + 1), stat=refused)
    code = OLP_ERROR_MEMORY
    if (refused == 0) code = olp_search_warnings(search, length + 1, buffer)
    if (code == OLP_OK) text = olp_from_buffer(buffer)
  end function

  recursive pure type(olp_texts) function texts_from_array(numbers) result(texts)
    character(*), intent(in) :: numbers(:)
    character(len(numbers) + 1) :: padded
    integer :: k
    allocate (texts%characters(len(padded), size(numbers)), texts%pointers(size(numbers)))
    do k = 1, size(numbers)
      padded = olp_c_string(adjustl(numbers(k)))
      texts%characters(:, k) = transfer(padded, c_null_char, len(padded))
    end do
  end function

  recursive pure type(olp_texts) function texts_from_scalar(number) result(texts)
    character(*), intent(in) :: number
    texts = texts_from_array([number])
    texts%is_repeated = .true.
  end function

  ! The pointers are set here, because assigning an olp_texts moves its characters.
  recursive type(olp_numbers) function view_texts(texts) result(view)
    type(olp_texts), pointer, intent(in) :: texts
    integer :: k
    view = olp_numbers(OLP_TEXT, c_null_ptr)
    if (.not. allocated(texts%pointers)) return
    do k = 1, size(texts%pointers)
      texts%pointers(k) = c_loc(texts%characters(1, k))
    end do
    if (size(texts%pointers) > 0) view%values = c_loc(texts%pointers)
    if (texts%is_repeated) view%format = OLP_TEXT + OLP_REPEATED
  end function

  recursive type(olp_numbers) function view_doubles(values) result(view)
    real(c_double), pointer, contiguous, intent(in) :: values(:)
    view = olp_numbers(OLP_DOUBLE, c_null_ptr)
    if (size(values) > 0) view%values = c_loc(values)
  end function

  recursive type(olp_numbers) function view_double(value) result(view)
    real(c_double), pointer, intent(in) :: value
    view = olp_numbers(OLP_DOUBLE + OLP_REPEATED, c_loc(value))
  end function

  recursive type(olp_numbers) function view_int32s(values) result(view)
    integer(c_int32_t), pointer, contiguous, intent(in) :: values(:)
    view = olp_numbers(OLP_INT32, c_null_ptr)
    if (size(values) > 0) view%values = c_loc(values)
  end function

  recursive type(olp_numbers) function view_int32(value) result(view)
    integer(c_int32_t), pointer, intent(in) :: value
    view = olp_numbers(OLP_INT32 + OLP_REPEATED, c_loc(value))
  end function

  recursive type(olp_numbers) function view_int64s(values) result(view)
    integer(c_int64_t), pointer, contiguous, intent(in) :: values(:)
    view = olp_numbers(OLP_INT64, c_null_ptr)
    if (size(values) > 0) view%values = c_loc(values)
  end function

  recursive type(olp_numbers) function view_int64(value) result(view)
    integer(c_int64_t), pointer, intent(in) :: value
    view = olp_numbers(OLP_INT64 + OLP_REPEATED, c_loc(value))
  end function

  ! Each column of `values` is a numerator and a denominator. Another shape gives a view that every call refuses.
  recursive type(olp_numbers) function view_fractions(values) result(view)
    integer(c_int64_t), pointer, contiguous, intent(in) :: values(:, :)
    view = olp_numbers(OLP_FRACTION, c_null_ptr)
    if (size(values, 1) == 2 .and. size(values) > 0) view%values = c_loc(values)
  end function
end module
