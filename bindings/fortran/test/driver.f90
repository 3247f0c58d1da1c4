! Makes the calls that it reads, one a line, and prints each outcome on a line. The tests that use it are in Python.
! A line is: method 'text' whole-number index-count value-count indices... values...
program driver
  use, intrinsic :: iso_fortran_env, only: int8, output_unit
  use bmif_2_0, only: bmi
  use estavelle
  use estavelle_unpack, only: is_whole, kind_of, number_at, NUMBER
  implicit none
  type(estavelle_bmi), target :: models(2)
  type(estavelle_bmi), pointer :: cave
  class(bmi), pointer :: standard
  character(len=40) :: method
  character(len=400) :: text, word
  character(len=12), allocatable :: ids(:)
  character(len=BMI_MAX_VAR_NAME), pointer :: names(:)
  character(len=BMI_MAX_COMPONENT_NAME), pointer :: name
  character(len=:), allocatable :: bytes
  double precision, allocatable :: values(:)
  double precision, pointer :: mirror(:)
  real, allocatable :: singles(:)
  real, pointer :: single_mirror(:)
  integer, allocatable :: indices(:)
  integer(int8), allocatable :: state(:)
  integer :: whole, count, index_count, value_count, status, k
  double precision :: scalar
  double precision :: given(10000)

  cave => models(1)
  do
    read (*, *, iostat=status) method, text, whole, index_count, value_count, given(:index_count + value_count)
    if (status /= 0) exit
    indices = nint(given(:index_count))
    values = given(index_count + 1:index_count + value_count)
    singles = real(values)
    standard => cave
    status = BMI_SUCCESS
    call dispatch()
    if (status == BMI_SUCCESS) write (*, '(a)') '|ok|'
    if (status /= BMI_SUCCESS) write (*, '(*(a))') '|', cave%last_error_code(), '|', one_line(cave%last_error())
    flush (output_unit)
  end do

contains

  subroutine dispatch()
    select case (method)
    case ('use'); cave => models(whole)
    case ('initialize'); status = standard%initialize(text)
    case ('initialize_named'); status = cave%initialize_at(config_file='pond.yaml', model=text)
    case ('join'); status = cave%initialize_at(model=text)
    case ('initialize_at'); status = cave%initialize_at(text, 'pond.yaml', timeout=values(1))
    case ('update'); status = standard%update()
    case ('update_until'); status = standard%update_until(values(1))
    case ('finalize'); status = standard%finalize()
    case ('solve_steady_state'); status = cave%solve_steady_state()
    case ('save_state'); status = cave%save_state(state)
    case ('load_saved_state'); status = cave%load_state(state)
    case ('load_state'); status = cave%load_state(int(indices, int8))
    case ('start_recording'); status = cave%start_recording(text, force=whole == 1)
    case ('record'); status = cave%record(scalar); call show([scalar])
    case ('stop_recording'); status = cave%stop_recording()
    case ('get_component_name'); status = standard%get_component_name(name); call say([name])
    case ('get_input_var_names'); status = standard%get_input_var_names(names); call say(names)
    case ('get_output_var_names'); status = standard%get_output_var_names(names); call say(names)
    case ('get_input_item_count'); status = standard%get_input_item_count(count); call show([dble(count)])
    case ('get_output_item_count'); status = standard%get_output_item_count(count); call show([dble(count)])
    case ('get_node_ids'); status = cave%get_node_ids(ids); call say(ids)
    case ('get_conduit_ids'); status = cave%get_conduit_ids(ids); call say(ids)
    case ('get_notes'); status = cave%get_notes(ids); call say(ids)
    case ('get_water_balance'); status = cave%get_water_balance(text, scalar); call show([scalar])
    case ('get_solute_balance'); status = cave%get_solute_balance('dye', text, scalar); call show([scalar])
    case ('get_diagnostics'); status = cave%get_diagnostics(text, scalar, values(1)); call show([scalar])
    case ('get_var_grid'); status = standard%get_var_grid(text, count); call show([dble(count)])
    case ('get_var_itemsize'); status = standard%get_var_itemsize(text, count); call show([dble(count)])
    case ('get_var_nbytes'); status = standard%get_var_nbytes(text, count); call show([dble(count)])
    case ('get_var_type'); status = standard%get_var_type(text, word); call say([word])
    case ('get_var_units'); status = standard%get_var_units(text, word); call say([word])
    case ('get_var_location'); status = standard%get_var_location(text, word); call say([word])
    case ('get_time_units'); status = standard%get_time_units(word); call say([word])
    case ('get_current_time'); status = standard%get_current_time(scalar); call show([scalar])
    case ('get_start_time'); status = standard%get_start_time(scalar); call show([scalar])
    case ('get_end_time'); status = standard%get_end_time(scalar); call show([scalar])
    case ('get_time_step'); status = standard%get_time_step(scalar); call show([scalar])
    case ('get_grid_type'); status = standard%get_grid_type(whole, word); call say([word])
    case ('get_grid_rank'); status = standard%get_grid_rank(whole, count); call show([dble(count)])
    case ('get_grid_size'); status = standard%get_grid_size(whole, count); call show([dble(count)])
    case ('get_grid_node_count'); status = standard%get_grid_node_count(whole, count); call show([dble(count)])
    case ('get_grid_edge_count'); status = standard%get_grid_edge_count(whole, count); call show([dble(count)])
    case ('get_grid_face_count'); status = standard%get_grid_face_count(whole, count); call show([dble(count)])
    case ('get_grid_x'); status = standard%get_grid_x(whole, values); call show(values)
    case ('get_grid_y'); status = standard%get_grid_y(whole, values); call show(values)
    case ('get_grid_z'); status = standard%get_grid_z(whole, values); call show(values)
    case ('get_grid_shape'); status = standard%get_grid_shape(whole, indices)
    case ('get_grid_edge_nodes'); status = standard%get_grid_edge_nodes(whole, indices); call show(dble(indices))
    case ('get_grid_face_nodes'); status = standard%get_grid_face_nodes(whole, indices); call show(dble(indices))
    case ('get_value'); status = cave%get_value(text, values); call show(values)
    case ('get_value_float'); status = cave%get_value(text, singles); call show(dble(singles))
    case ('get_value_int'); status = cave%get_value(text, indices)
    case ('get_value_at_indices'); status = cave%get_value_at_indices(text, values, indices); call show(values)
    case ('set_value'); status = cave%set_value(text, values)
    case ('set_value_float'); status = cave%set_value(text, singles)
    case ('set_value_int'); status = cave%set_value(text, indices)
    case ('set_value_at_indices'); status = cave%set_value_at_indices(text, indices, values)
    case ('get_value_ptr_float'); status = cave%get_value_ptr(text, single_mirror)
    case ('get_value_ptr'); status = cave%get_value_ptr(text, mirror)
    case ('read_pointer'); call show(mirror)
    case ('write_pointer'); mirror = values
    case ('unpack')
      bytes = transfer([(char(indices(k)), k=1, index_count)], repeat(' ', index_count))
      call show([merge(1d0, 0d0, is_whole(bytes))])
      if (kind_of(bytes, 1) == NUMBER) call show([number_at(bytes, 1)])
    case default; error stop 'Unknown call '//method
    end select
  end subroutine

  !> With 17 digits, which tell any two doubles apart.
  subroutine show(numbers)
    double precision, intent(in) :: numbers(:)
    write (*, '(*(es25.16e3))', advance='no') numbers
  end subroutine

  subroutine say(words)
    character(len=*), intent(in) :: words(:)
    write (*, '(*(3a))', advance='no') ('"', trim(words(k)), '" ', k=1, size(words))
  end subroutine

  function one_line(message)
    character(len=*), intent(in) :: message
    character(len=len(message)) :: one_line
    integer :: place
    do place = 1, len(message)
      one_line(place:place) = merge(' ', message(place:place), message(place:place) == new_line('a'))
    end do
  end function
end program
