!> Where a session connects, and as whom: from the arguments, or else from the environment.
module estavelle_settings
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use bmif_2_0, only: BMI_SUCCESS
  use estavelle_certificates, only: key_in, KEY_LENGTH
  use estavelle_session, only: session, fail
  use estavelle_zmq, only: zmq_curve_keypair
  implicit none
  private
  public :: configure

contains

  integer function configure(link, endpoint, model, timeout, key, server_key) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in), optional :: endpoint, model, key, server_key
    double precision, intent(in), optional :: timeout
    character(len=:), allocatable :: seconds
    integer :: read_status
    link%error_code = ''
    link%error_message = ''
    link%client = random_name()
    link%model = link%client
    if (present(model)) link%model = trim(model)
    link%line%endpoint = setting('ESTAVELLE_ENDPOINT', 'tcp://127.0.0.1:5555', endpoint)
    seconds = setting('ESTAVELLE_TIMEOUT', '5')
    read (seconds, *, iostat=read_status) link%line%timeout
    if (read_status /= 0) link%line%timeout = 0
    if (present(timeout)) link%line%timeout = timeout

    if (transfer(1_int32, 'a') /= char(1)) then
      status = fail(link, 'not_applicable', 'This binding needs a little-endian machine.')
    else if (.not. (link%line%timeout > 0 .and. link%line%timeout <= 1e6)) then
      status = fail(link, 'invalid_value', 'The timeout must be a number of seconds, above 0 and at most 1e6.')
    else
      status = read_keys(link, setting('ESTAVELLE_KEY', '', key), setting('ESTAVELLE_SERVER_KEY', '', server_key))
    end if
    link%is_open = status == BMI_SUCCESS
  end function

  integer function read_keys(link, key, server_key) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: key, server_key
    status = BMI_SUCCESS
    if (key == '' .and. server_key == '') return
    link%line%public_key = key_in(key, 'public-key')
    link%line%secret_key = key_in(key, 'secret-key')
    link%line%server_key = key_in(server_key, 'public-key')
    if (link%line%public_key == '' .or. link%line%secret_key == '') then
      status = fail(link, 'invalid_value', 'The key "'//key//'" cannot be read. Name the client''s .key_secret file.')
    else if (link%line%server_key == '') then
      status = fail(link, 'invalid_value', 'The server key "'//server_key//'" cannot be read. Name its .key file.')
    end if
  end function

  function setting(variable, default, given) result(text)
    character(len=*), intent(in) :: variable, default
    character(len=*), intent(in), optional :: given
    character(len=:), allocatable :: text
    integer :: length
    call get_environment_variable(variable, length=length)
    if (present(given)) then
      text = trim(given)
    else if (length == 0) then
      text = default
    else
      allocate (character(len=length) :: text)
      call get_environment_variable(variable, text)
    end if
  end function

  !> Seeding `random_number` would disturb the caller's own sequence, so libzmq supplies the randomness.
  !> The clock stands in where libzmq has no CURVE.
  function random_name() result(name)
    character(len=:), allocatable :: name
    character(len=KEY_LENGTH + 1) :: random, unused
    character(len=16) :: clock
    integer(int64) :: ticks
    random = ''
    unused = ''
    if (zmq_curve_keypair(random, unused) /= 0) random = ''
    call system_clock(ticks)
    write (clock, '(z16.16)') ticks
    name = 'fortran-'//clock//trim(random(:KEY_LENGTH/2))
  end function
end module
